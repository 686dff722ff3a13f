"""What the summary and `show` say of cases that failed, or that are not what the user may think."""

import json

import h5py
import pytest

GOVERNOR = 'hamiltonian = "p^2/2 + 1 - cos(q) - k*sin(q)^2/2"'
PLANE = 'variables = ["q", "p"]\n'
PLANES = 'variables = ["x", "px", "y", "py"]\n'
HENON = PLANE + (
    'map = ["c*q + s*(p + q^2)", "c*(p + q^2) - s*q"]\ndefine = { c = "cos(2*pi*k)", s = "sin(2*pi*k)" }'
)
HENON_HEILES = PLANES + 'hamiltonian = "(px^2 + py^2 + x^2 + y^2)/2 + x^2*y - y^3/3"\n'


@pytest.fixture
def run(tunescan, tmp_path):
    def outcome(system, scan="k = 1\norder = 3", status=0):
        (tmp_path / "a.toml").write_text(f"[system]\n{system}\n[scan]\n{scan}\n")
        return tunescan("run", "a.toml", "--force", status=status)

    return outcome


# fmt: off
FAILURES = [
    ("no_fixed_point", f'{PLANE}{GOVERNOR}\nfixed_point = ["acos(1/k)", 0]', 0.5,
     "acos(1/k) has no real value, as 1/k = 2"),
    ("no_fixed_point", PLANE + 'field = ["p", "k + q^2"]', 1, "cannot start from the guess (0, 0)"),
    ("no_fixed_point", PLANE + 'field = ["p", "k + q^2"]\nfixed_point = [0.3, 0]', 1, "does not converge"),
    ("no_fixed_point", HENON_HEILES + 'section = { variable = "x", energy = "k" }\n'
     'fixed_point = [0, 1, 0.9, 0]',
     0.01, "energy level does not reach it"),
    ("not_finite", PLANE + 'hamiltonian = "p^2/2 + q^2 - k/r"\ndefine = { r = "sqrt(q^2)" }', 1,
     "At the guess (0, 0), sqrt(q^2) is singular, as q^2 = 0"),
    ("not_finite", PLANE + 'hamiltonian = "p^2/2 + k*log(u)"\ndefine = { u = "q*(1 + q)" }', 1,
     "log(u) is singular, as u = 0"),
    ("not_finite", PLANE + 'hamiltonian = "p^2/2 + k/q^2 + q^2"', 1, "guess near it in system.fixed_point"),
    ("not_finite", PLANE + 'hamiltonian = "p^2/2 + q^2/(k - 1)"', 1, "is singular, as k - 1 = 0"),
    ("not_finite", PLANE + 'hamiltonian = "p^2/2 + q^2*sqrt((t - k)^2)"\nperiod = 1', 0.3,
     "near t = 0.3, sqrt((t - k)^2) has a pole, a kink or a jump"),
    ("unstable", PLANE + 'field = ["p", "k*q"]', 4, "eigenvalue 2 grows, by a factor exp(2)"),
    ("unstable", PLANE + 'map = ["p", "-q - k*p"]', 2.5, "stop band of a half-integer"),
    ("unstable", PLANE + 'field = ["p", "k*p - q"]', 0.1, "its damping is negative"),
    ("unstable", PLANES + 'hamiltonian = "(px^2 + x^2 - py^2 - y^2)/2 + k*x*y"', 0.1, "Two modes have met"),
    ("degenerate", PLANE + 'hamiltonian = "p^2/2 + k*q^4"', 1, "frequency 0"),
    ("degenerate", PLANE + 'hamiltonian = "p^2/2 + k*q^4"\nfixed_point = [1, 0]', 1, "multiple root"),
    ("degenerate", PLANE + 'field = ["p", "-q - k*p"]', 2.5, "overdamped"),
    ("degenerate", HENON, 0.5, "A tune is a half-integer"),
    ("degenerate", PLANES + 'hamiltonian = "x*py - y*px + k*(x^2 + y^2)/2"', 1, "Two modes merge"),
    ("degenerate", 'variables = ["x", "y", "u", "w"]\nfield = ["u", "w", "-x - x^3", "-k*y"]', 2,
     'In the order ["x", "u", "y", "w"] the fixed point is stable'),
]
# fmt: on


@pytest.mark.parametrize(("status", "system", "k", "reason"), FAILURES, ids=[each[3] for each in FAILURES])
def test_a_failure_is_explained_in_the_terms_of_the_config(run, tunescan, status, system, k, reason):
    assert reason in run(system, f"k = {k}\norder = 3", status=1).stderr
    assert reason in tunescan("show", "a.h5").stdout
    (case,) = json.loads(tunescan("show", "a.h5", "--json").stdout)["cases"]
    assert case["status"] == status and reason in case["reason"]


def test_resonant_and_inaccurate_cases_are_explained(run, tunescan):
    run(HENON, "k = 0.25\norder = 5")
    assert "drives the resonance 4 Q1" in tunescan("show", "a.h5").stdout
    run(HENON, "k = 0.205\norder = 5\n[normal_form]\nprecision = 'double'\ntolerance = 1e-18")
    text = tunescan("show", "a.h5").stdout
    assert "The term 1 of Q1 is 0.205" in text and '"auto" would redo' in text


@pytest.mark.parametrize(
    ("variables", "paired"),
    [('["x", "y", "px", "py"]', '["x", "px", "y", "py"]'), ('["x", "px", "y", "py"]', None)],
)
def test_positions_that_come_first_get_a_warning(run, variables, paired):
    log = run(
        f'variables = {variables}\nhamiltonian = "px^2 + py^2 + x^2 + k*y^2"', "k = 2\norder = 3"
    ).stderr
    assert "a.toml:2: the variables seem to list all positions first" in log if paired else "seem" not in log
    assert not paired or paired in log


@pytest.mark.parametrize(
    ("guess", "scan", "jumps"),
    [
        ("0.5", "k = [1.1, 1.5, 2, 3]", True),
        ("0.5", "k = [1.1, 1.5]\ntime = [1, 2, 3]", True),
        ("0.5", "k = { from = 1.05, to = 3, count = 500 }", True),
        ("'0.5 + 0*c'", "c = [1, 2]\nk = [1.1, 1.12, 1.5]", True),
        ("'0.5 + 0*c'", "k = [1.1, 1.12, 1.5]\nc = [1, 2]", True),
        ("'acos(1/k)'", "k = [1.0001, 1.1, 1.5, 20, 21]", False),
        ("1.2", "k = { from = 0.5, to = 2, count = 40 }", False),  # through a pitchfork, but without a jump
    ],
)
def test_a_jump_of_the_fixed_point_is_named(run, tunescan, guess, scan, jumps):
    printed = run(f"{PLANE}{GOVERNOR}\nfixed_point = [{guess}, 0]", f"{scan}\norder = 3").stdout
    assert ("the fixed point jumps" in printed) == jumps
    assert ("the fixed point jumps" in tunescan("show", "a.h5").stdout) == jumps
    if scan.startswith("k = [1.1, 1.5]"):
        assert "from (0.4297, 0) at k = 1.1 to " in printed


def test_an_orbit_that_passes_a_pole_has_not_jumped(run):
    system = PLANE + 'field = ["p", "cos(k*t) - q"]\nperiod = "2*pi/k"'
    assert "jumps" not in run(system, "k = [0.8, 0.9, 0.99, 1.01, 1.1]\norder = 1").stdout


def rotating_frame(second, equations):
    return f"""
        variables = ["x", "{second}x", "y", "{second}y"]
        field = {equations}
        define = {{ fx = "-k*x - x^3", fy = "-3*y" }}
    """


@pytest.mark.parametrize(
    ("system", "canonical"),
    [
        (rotating_frame("v", '["vx", "2*vy + x + fx", "vy", "-2*vx + y + fy"]'), False),
        (rotating_frame("p", '["px + y", "py + fx", "py - x", "-px + fy"]'), True),
        (PLANE + 'field = ["p*(1 + q)", "-k*q"]', False),  # only its nonlinear terms tell
        (PLANE + 'map = ["p", "-q + p/k + q^2"]', False),
        (PLANE + 'map = ["p", "-q + p/k + p^2"]', True),
        (PLANE + 'field = ["p", "-q*(k + cos(t)) - 0.1*p"]\nperiod = "2*pi"', False),
        (PLANE + 'field = ["p", "-sin(q)*(k + 0.1*cos(t))"]\nperiod = "2*pi"', True),
    ],
)
def test_r_squared_is_called_2j_only_in_canonical_variables(run, tunescan, tmp_path, system, canonical):
    summary = run(system, "k = 2\norder = 3\n[output]\nstore = ['tune']").stdout
    with h5py.File(tmp_path / "a.h5") as file:
        defect = file["order_3/symplectic_defect"][()].item()
    assert defect < 1e-13 if canonical else defect > 1e-2
    shown = tunescan("show", "a.h5", "--where", "k=2").stdout
    tracked = tunescan("track", "a.h5", "--radius", "0.01", "--tolerance", "1").stdout
    for text in (summary, shown, tracked, tunescan("explain", "a.toml").stdout):
        assert ("not 2J" in text) != canonical
        assert canonical or "= 2J" not in text


@pytest.mark.parametrize(
    ("rate", "statuses"),
    [(1e-12, "ok unstable unstable unstable"), (1e-17, "ok ok ok unstable"), (-1e-12, "ok ok ok ok")],
)
def test_a_weak_repeller_is_unstable_over_a_long_time(run, tunescan, rate, statuses):
    run(PLANE + 'field = ["p", "k*p - q"]', f"k = {rate}\ntime = [1, 1e6, -1e13, 4e14]\norder = 1")
    cases = json.loads(tunescan("show", "a.h5", "--json", "--where", "order=1").stdout)["cases"]
    assert [case["status"] for case in cases] == statuses.split()
    if rate == 1e-12:
        assert "by a factor exp(5)" in tunescan("show", "a.h5", "--where", "time=-1e13").stdout
