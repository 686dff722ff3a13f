"""The memory that `check` foretells bounds the peak of the run, for each kind of system."""

import itertools
import re

import pytest

UNITS = {"kB": 1e3, "MB": 1e6, "GB": 1e9}
PAIRS = 'variables = ["x", "px", "y", "py"]\n'
SCAN = "k = [1, 1.01, 1.02, 1.03]"
TUNES = "\n[output]\nstore = ['tune']"


def potential(terms):
    logs = " + ".join(f"log(2 + {1 + i / terms}*x^2 + {2 - i / terms}*y^2)" for i in range(terms))
    return f'{PAIRS}hamiltonian = "(px^2 + k*1.3*py^2)/2 + ({logs})/{terms}"\n'


def kicks(count):
    steps = "".join(
        f'x{i + 1} = "x{i} + p{i}/{count}"\np{i + 1} = "p{i} - k*sin(x{i + 1})/{count}"\n'
        for i in range(count)
    )
    last = f'["x{count}", "p{count}", "py", "-y + 0.3*py + py^2"]'
    return f'{PAIRS}map = {last}\n[system.define]\nx0 = "x"\np0 = "px"\n{steps}'


def dense_map(order):
    """In DACE's format: two rotations, and a tiny term for every monomial."""
    powers = [each for each in itertools.product(range(order + 1), repeat=4) if 2 <= sum(each) <= order]
    linear = [(0.6, 0.8, 0, 0), (-0.8, 0.6, 0, 0), (0, 0, 0.28, 0.96), (0, 0, -0.96, 0.28)]
    text = ""
    for row in linear:
        terms = [(value, [int(i == j) for j in range(4)]) for i, value in enumerate(row) if value]
        terms += [(1e-20, each) for each in sorted(powers, key=sum)]
        text += "     I  COEFFICIENT              ORDER EXPONENTS\n"
        for i, (value, each) in enumerate(terms, 1):
            text += f"{i:6}  {value:23.16e} {sum(each):3}  {' '.join(f'{power:2}' for power in each)}\n"
        text += "------------------------------------------------\n"
    return text


STUDIES = {
    "long potential": f"{potential(400)}[scan]\n{SCAN}\norder = 8",
    "long potential, tunes only": f"{potential(2000)}[scan]\nk = 1\norder = 9{TUNES}",
    "long map": f"{kicks(40)}[scan]\n{SCAN}\norder = 9{TUNES}",
    "degree by degree": 'variables = ["x", "px", "y", "py", "z", "pz"]\n'
    f'hamiltonian = "px^2 + py^2 + pz^2 + x^2 + 2*y^2 + pi*z^2 + k*sin(x*y*z)"\n'
    f"[scan]\nk = 1\norder = 15{TUNES}",
    "many times": f"{potential(1)}[scan]\n{SCAN}\norder = 7\ntime = {{ from = 0.1, to = 1, count = 40 }}",
    "periodic": f'{PAIRS}hamiltonian = "(px^2 + py^2)/2 - k*cos(x)*cos(2*y)*(1 + cos(2*pi*t))/100"\n'
    f"period = 0.1\n[scan]\n{SCAN}\norder = 6{TUNES}",
    "section": f'{PAIRS}hamiltonian = "(px^2 + py^2 + x^2 + 0.09*y^2)/2 + k*x^2*y^2"\n'
    "fixed_point = [0, 0.1, 0, 0]\n"
    f'section = {{ variable = "x", energy = 0.005 }}\n[scan]\n{SCAN}\norder = 9{TUNES}',
    "large map file": f'{PAIRS}map_file = "large.txt"\n[scan]\norder = 3',
    "map files": f'{PAIRS}map_file = "{{k}}.txt"\n[scan]\nk = {{ from = 1, to = 200, step = 1 }}\norder = 8\n'
    f"[normal_form]\nprecision = 'double'{TUNES}",
    "lattice": f'{PAIRS}lattice = "storage_ring.madx"\nknobs = ["pt"]\n'
    "[scan]\nksf = [0.1, 0.2, 0.3, 0.4]\norder = 5",
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_estimate_bounds_the_peak(tunescan, source, tmp_path, name):
    if "TUNESCAN_SANITIZE:BOOL=ON" in tunescan.path.with_name("CMakeCache.txt").read_text():
        pytest.skip("the sanitizer has memory of its own")
    (tmp_path / "a.toml").write_text(f"[system]\n{STUDIES[name]}\n")
    (tmp_path / "storage_ring.madx").symlink_to(source / "configs/storage_ring.madx")
    if name == "large map file":
        (tmp_path / "large.txt").write_text(dense_map(26))
    if name == "map files":
        text = dense_map(8)
        for k in range(1, 201):
            (tmp_path / f"{k}.txt").write_text(text)

    options = ("a.toml", "--threads=2", "--set=normal_form.tolerance=1e-20")  # so that every case is redone
    printed = tunescan("check", *options).stdout
    figures = re.findall(r"([\d.]+) ([kMG]B) (?:on|if)", printed)
    estimate = float(figures[-1][0]) * UNITS[figures[-1][1]]  # no case here falls back on Lie steps
    # Through a shell, since a child's peak starts from that of the process that it was forked from.
    launcher = [
        "sh",
        "-c",
        '"$@" > /dev/null & while grep VmHWM /proc/$!/status; do sleep 0.01; done; wait $!',
        "-",
    ]
    peaks = tunescan("run", *options, launcher=launcher).stdout.split()
    peak = 1024 * max(int(word) for word in peaks if word.isdigit())
    print(f"\n{name}: {estimate / 1e6:.0f} MB foretold, {peak / 1e6:.0f} MB at the peak")
    # The estimate allows for both twins at once, and for pages that short series never touch.
    assert peak <= estimate <= 25 * peak


def test_a_study_that_fits_only_degree_by_degree_runs_with_a_warning(tunescan, tmp_path):
    (tmp_path / "a.toml").write_text(f"[system]\n{STUDIES['degree by degree']}\n")
    printed = tunescan("check", "a.toml", "--threads=1").stdout
    most, least = (
        float(size) * UNITS[unit] for size, unit in re.findall(r"([\d.]+) ([kMG]B) (?:on|if)", printed)
    )
    grant = {"SLURM_MEM_PER_NODE": str(int((least + most) / 2e6))}
    assert "meets a resonance" in tunescan("check", "a.toml", env=grant).stderr
    assert (
        "would fit"
        in tunescan("check", "a.toml", "--set=output.store=['transform']", env=grant, status=2).stderr
    )
