import resource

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
    "resonant": HENON + "[scan]\nnu = [0.205, 0.25, '1/3']\norder = 7\n",
}
LONG = (
    HENON
    + "[output]\nstore = ['tune']\n[scan]\norder = [3, 21]\nnu = { from = 0.01, to = 0.49, count = %d }\n"
)


def long_study(tmp_path_factory, archive_of):
    """A config with a small archive that lasts long enough to be interrupted, however fast the build is."""
    count = 500
    while True:
        config = tmp_path_factory.mktemp("configs") / "long.toml"
        config.write_text(LONG % count)
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        archive_of(config)
        if resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before > 0.8:
            return config
        count *= 2


@pytest.fixture(scope="session")
def configs(tmp_path_factory, archive_of):
    folder = tmp_path_factory.mktemp("configs")
    for name, text in STUDIES.items():
        (folder / f"{name}.toml").write_text(text)
    paths = {name: folder / f"{name}.toml" for name in STUDIES}
    return paths | {"long": long_study(tmp_path_factory, archive_of)}


@pytest.fixture(scope="session")
def unbroken(configs, archive_of):
    """unbroken("small"): the archive of a plain run of that study."""
    return lambda name: archive_of(configs[name])
