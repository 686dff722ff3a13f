"""Systems that tempt a solver to give a wrong number, or a needless status."""

import numpy as np
import pytest

HILL = """
    [system]
    variables = ["q", "p"]
    hamiltonian = "p^2/2 + (0.09 + 0.05*f)*q^2/2 + q^4/4"
    period = "2*pi"
    [scan]
    order = 3
    [system.define]
"""

# Each as the config states it, and as NumPy does.
PULSES = {
    "exp(-((t - 3)/0.03)^2)/0.03": lambda t: np.exp(-(((t - 3) / 0.03) ** 2)) / 0.03,
    "2^(-((t - 3)/0.03)^2)/0.03": lambda t: 2 ** -(((t - 3) / 0.03) ** 2) / 0.03,
    "exp((cos(t - 3) - 1)/0.01)/0.1": lambda t: np.exp((np.cos(t - 3) - 1) / 0.01) / 0.1,
    "tanh(sin(t + 0.3)/0.01)": lambda t: np.tanh(np.sin(t + 0.3) / 0.01),
    "sin(t/2)^60*10": lambda t: np.sin(t / 2) ** 60 * 10,
    "10/(1 + ((t - 3)/0.2)^2)^20": lambda t: 10 / (1 + ((t - 3) / 0.2) ** 2) ** 20,
    "10/cosh((t - 3)/0.03)^2": lambda t: 10 / np.cosh((t - 3) / 0.03) ** 2,
    "cos(3*atan2(sin(t + 0.3), cos(t + 0.3)))": lambda t: np.cos(3 * (t + 0.3)),  # no jump at the cut
}


def hill_tune(force, steps=2**17):
    """From the product of many thin slices."""
    h = 2 * np.pi / steps
    k = 0.09 + 0.05 * force((np.arange(steps) + 0.5) * h)
    diagonal = 1 - h * h * k / 2
    matrices = np.moveaxis(np.array([[diagonal, h - h**3 * k / 4], [-h * k, diagonal]]), -1, 0)
    while len(matrices) > 1:
        matrices = matrices[1::2] @ matrices[::2]
    return np.arccos(np.trace(matrices[0]) / 2) / (2 * np.pi)


@pytest.mark.parametrize("force", PULSES)
def test_no_step_passes_over_a_pulse(solve, force):
    group = solve(HILL + f'f = "{force}"')
    assert group.statuses == ["ok"]
    assert group["tune"][0, 0, 0] == pytest.approx(hill_tune(PULSES[force]), abs=1e-9)


def test_a_pulse_in_the_nonlinear_force_alone(solve):
    group = solve(HILL.replace("q^4/4", "q^4/4*exp(-((t - 3)/0.01)^2)/0.01") + "f = 0")
    assert group["tune"][0, 0, 1] == pytest.approx(3 * np.sqrt(np.pi) / (16 * np.pi * 0.09), rel=1e-12)


def test_a_lens_on_the_way_to_a_section(solve):
    group = solve("""
        [system]
        variables = ["x", "px", "y", "py"]
        hamiltonian = "(px^2 + py^2 + x^2)/2 + (0.09 + 0.05*exp(-((x - 0.7)/0.03)^2)/0.03)*y^2/2"
        section = { variable = "x", energy = 0.5 }
        fixed_point = [0, 1, 0, 0]
        [scan]
        order = 1
    """)
    known = hill_tune(lambda t: np.exp(-(((np.sin(t) - 0.7) / 0.03) ** 2)) / 0.03)
    assert group["tune"][0, 0, 0] == pytest.approx(known, abs=1e-9)


@pytest.mark.parametrize(
    "force", ["atan2(sin(t + 0.3), cos(t + 0.3))", "sin(t + 1)/sqrt(sin(t + 1)^2)", "acos(cos(t + 1))"]
)
def test_a_force_that_is_not_analytic_gives_no_tune(solve, force):
    assert solve(HILL + f'f = "{force}"', status=1).statuses == ["not_finite"]


@pytest.mark.parametrize(
    ("potential", "guesses"),
    [
        ("-1/q + 6/q^2 - 12/q^3", [6, 6.5, 7]),
        ("-cos(q) - q", [1.2, 1.5]),
        ("q^3/3 - q^2 + q", [1, 1.1, 1.5, 2, 3]),
    ],
)
def test_a_double_root_has_no_frequency(solve, potential, guesses):
    text = f'[system]\nvariables=["q","p"]\nhamiltonian="p^2/2 + {potential}"\nfixed_point=["g", 0]'
    assert set(solve(text + f"\n[scan]\ng={guesses}\norder=3", status=1).statuses) <= {
        "degenerate",
        "unstable",
    }


def test_a_simple_root_beside_a_double_one(solve):
    text = '[system]\nvariables=["q","p"]\nhamiltonian="p^2/2 + q^3/3 - q^2 + (1 - e)*q"\nfixed_point=[2, 0]'
    group = solve(text + '\n[scan]\ne=1e-16\norder=1\ntime="2*pi"')
    assert group["tune"].item() == pytest.approx(np.sqrt(2e-8), rel=1e-13)


@pytest.mark.parametrize(
    "system", ['hamiltonian="p^2/2 - cos(q - s)"', 'map=["q + p - sin(q - s)/2", "p - sin(q - s)/2"]']
)
@pytest.mark.parametrize("order", [2, 7])
def test_a_knob_that_only_moves_the_fixed_point(solve, system, order):
    text = f'[system]\nvariables=["q","p"]\n{system}\nfixed_point=["s", 0]\nknobs=["s"]'
    group = solve(text + f"\n[scan]\ns=[0, 0.3]\norder={order}")
    assert group.statuses == ["ok", "ok"]
    assert not group["double_double"].any()
    assert np.abs(group["tune"][:, 0, group["tune_exponents"][:, 1] > 0]).max() < 1e-15


def test_coefficients_that_underflow_are_not_ok(solve):
    text = '[system]\nvariables=["q","p"]\nhamiltonian="p^2/2 - 1e40*cos(q/1e20)"\n[scan]\norder=5'
    low, high = solve(text), solve(text, "scan.order=21")
    assert (low.statuses, high.statuses) == (["ok"], ["inaccurate"])
    assert low["valid_radius"].item() < high["valid_radius"].item() < 4e20  # the separatrix


def test_a_map_of_few_digits_has_no_zeros_to_excuse(tunescan, archive_of, solve, tmp_path):
    text = tunescan("export", archive_of("paper"), "--format", "dace").stdout
    rows = [line.split() for line in text.splitlines()]
    for row in rows:
        if len(row) == 5 and row[0].isdigit():
            text = text.replace(row[1], f"{float(row[1]):.3e}".rjust(len(row[1])))
    (tmp_path / "map.txt").write_text(text)
    group = solve(
        '[system]\nvariables=["q","p"]\nmap_file="map.txt"\n[scan]\norder=3', "normal_form.tolerance=1e-6"
    )
    assert group.statuses == ["inaccurate"]
    assert 1e-7 < abs(group["tune"][0, 0, 1] + 1 / (4 * np.pi)) < 10 * group["tune_error"][0, 0, 1]


SECTION = """
    [system]
    variables = ["x", "px", "y", "py"]
    hamiltonian = "(x^2 + px^2)/2 + w*(y^2 + py^2)/2 + y^4/4"
    section = { variable = "x", value = "level", energy = 0.5 }
    fixed_point = [0, 1, "guess", 0]
    [scan]
    w = { from = 2.05, to = 2.2, count = 16 }
    level = 0
    guess = 0
    order = 3
"""


@pytest.mark.parametrize("override", ["scan.level=0.99999", "scan.level=-0.99999", "scan.guess=0.01"])
def test_a_grazing_orbit_and_a_rough_guess_of_the_origin(solve, override):
    group = solve(SECTION, override)
    assert set(group.statuses) == {"ok"}
    assert not group["fixed_point"].any()
    assert group["return_time"] == pytest.approx([2 * np.pi] * 16, rel=1e-14)
    assert group["tune"][:, 0] == pytest.approx(np.stack([group["w"] - 2, [3 / 8] * 16], axis=1), rel=1e-9)


def test_damping_does_not_hide_a_resonance(solve):
    group = solve("""
        [system]
        variables = ["x", "px", "y", "py"]
        field = ["px", "-x*(1 + x^2 + y^2) - g*px", "py", "-y*(1 + x^2 + y^2) - g*py"]
        [scan]
        g = [0, 1e-6, 0.1]
        order = 5
    """)
    assert group.statuses == ["resonant"] * 3
    assert np.abs(group["transform"]).max() < 10
    assert group["residual"].max() < 1e-12


def test_a_nonlinearity_that_cancels_is_none(solve):
    text = HILL.replace("q^4/4", "(1 + q)^n - 1 - 2*q - q^2") + 'f = "cos(t)"'
    group = solve(text, "scan.n=2", "scan.order=5")
    assert group.statuses == ["ok"]
    assert np.abs(group["tune"][0, 0, 1:]).max() < 1e-12
