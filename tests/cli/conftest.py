import pytest

GOVERNOR = """
[system]
variables = ["q", "p"]
hamiltonian = "p^2/2 + 1 - cos(q) - k*sin(q)^2/2"
fixed_point = ["acos(1/k)", 0]
"""

HENON = """
[system]
variables = ["x", "p"]
map = ["c*x + s*(p + x^2)", "-s*x + c*(p + x^2)"]
[system.define]
c = "cos(2*pi*nu)"
s = "sin(2*pi*nu)"
"""

STUDIES = {
    "small": GOVERNOR + "[scan]\nk = [1.5, 2, 4]\ntime = [1, 'pi/2']\norder = [3, 7]\n",
    # Failed cases, others that are redone in double-double, and rows of several times.
    "mixed": GOVERNOR
    + "[scan]\nk = { from = 0.5, to = 10, count = 101 }\ntime = [0.5, 1, 2.7]\norder = [3, 13]\n"
    + "[normal_form]\nroute = 'map'\ntolerance = 1e-14\n",
    # Lasts long enough to be interrupted, and makes a small file.
    "long": HENON
    + "[scan]\nnu = { from = 0.01, to = 0.49, count = 4000 }\norder = [3, 21]\n[output]\nstore = ['tune']\n",
    "resonant": HENON + "[scan]\nnu = [0.205, 0.25, '1/3']\norder = 7\n",
}


@pytest.fixture(scope="session")
def configs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("configs")
    for name, text in STUDIES.items():
        (folder / f"{name}.toml").write_text(text)
    return {name: folder / f"{name}.toml" for name in STUDIES}


@pytest.fixture(scope="session")
def unbroken(configs, archive_of):
    """unbroken("small"): the archive of a plain run of that study."""
    return lambda name: archive_of(configs[name])
