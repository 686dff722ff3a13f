"""Periodic systems and sections at the orders that collocation serves."""

import numpy as np
import pytest
from test_hard_cases import HILL


def test_a_section_of_two_morse_oscillators_with_its_energy_as_a_knob(solve):
    group = solve("""
        [system]
        variables = ["x", "px", "y", "py"]
        hamiltonian = "(px^2 + py^2 + (1 - exp(-x))^2 + 0.37^2*(1 - exp(-y))^2)/2"
        fixed_point = [0, "sqrt(2*E)", 0, 0]
        section = { variable = "x", energy = "E" }
        knobs = ["E"]
        [scan]
        E = 0.3
        order = 7
        [output]
        store = ["tune"]
    """)
    # The ratio of the two frequencies, expanded by Cauchy's formula on a torus.
    circle = 0.1 * np.exp(2j * np.pi * np.arange(64) / 64)
    action, change = np.meshgrid(circle / 2, circle, indexing="ij")
    tune = (0.37 - action) / np.sqrt(0.4 - 2 * change + 0.74 * action - action**2)
    true = np.fft.fft2(tune).real / 64**2
    assert group.statuses == ["ok"]
    for (_, powers), value in group.tunes().items():
        assert value == pytest.approx(true[powers] / 0.1 ** sum(powers), rel=1e-9)


# The second is too fast for the linear part to show. A branch cut leaves only Taylor steps.
@pytest.mark.parametrize("force", ["q^3*sin(t)^4 + q*cos(t)/90", "q^4*cos(40*t) + q^3"])
def test_collocation_agrees_with_taylor_steps(solve, force):
    text = HILL.replace("q^4/4", force + " + 1e-40*cut^3") + 'f = "cos(t)"\n'
    settings = ("scan.order=7", "normal_form.precision=double")
    maps = [solve(text + f'cut = "{cut}"', *settings)["map"][0] for cut in ("q", "atan2(q, 9)")]
    assert not np.array_equal(*maps)
    assert maps[0] == pytest.approx(maps[1], rel=1e-11, abs=1e-13 * np.abs(maps[1]).max())


def test_a_force_that_is_nothing_but_rounding(solve):
    text = HILL.replace("q^4/4", "q^4*(sin(t + q)^2 + cos(t + q)^2 - 1)") + 'f = "0"'
    group = solve(text, "scan.order=7", "normal_form.precision=double")
    assert group["tune"][0, 0] == pytest.approx([0.3, 0, 0, 0], abs=1e-9)


def test_a_steep_edge_against_its_own_limit(solve):
    """Two constant stretches. An edge of width w changes the tune by about w^2."""
    group = solve(HILL + 'f = "tanh(1e9*cos(t))"')
    turn = np.eye(2)
    for omega in np.sqrt([0.14, 0.04]):
        c, s = np.cos(np.pi * omega), np.sin(np.pi * omega)
        turn = np.array([[c, s / omega], [-omega * s, c]]) @ turn
    assert group.statuses == ["ok"]
    assert group["tune"][0, 0, 0] == pytest.approx(np.arccos(np.trace(turn) / 2) / (2 * np.pi), rel=1e-14)
