"""Divisors that vanish, and linear parts that have no normal form."""

import numpy as np
import pytest

from studies import Group

ROTATIONS = """
    [system]
    variables = ["x", "px", "y", "py"]
    map = ["cos(a)*x + sin(a)*kx", "-sin(a)*x + cos(a)*kx", "cos(b)*y + sin(b)*ky", "-sin(b)*y + cos(b)*ky"]
    [system.define]
    kx = "px + x^2 + skew*y"
    ky = "py + y^2 + skew*x"
    a = "2*pi*nu_x"
    b = "2*pi*nu_y"
    [scan]
    nu_x = 0.205
    nu_y = 0.205
    skew = 0
    order = 7
"""


def test_a_driven_resonance_is_named_and_ends_the_tune(tunescan, source, tmp_path):
    assert "2 Q1 - 5 Q2 (order 7)" in tunescan("run", source / "configs/resonance.toml").stdout
    low, high = Group(tmp_path / "resonance.h5", 5), Group(tmp_path / "resonance.h5", 7)
    assert low.statuses == ["ok"] * 3
    assert high.statuses == ["ok", "resonant", "ok"]
    assert high["resonance"].tolist() == [[0, 0], [2, -5], [0, 0]]
    assert high["resonance_order"].tolist() == [0, 7, 0]
    for (plane, powers), value in high.tunes(1).items():
        assert np.isnan(value) if sum(powers) == 3 else value == low.tunes(1)[plane, powers]
    assert high["residual"][1].max() < 1e-11


def test_equal_tunes_in_uncoupled_planes_are_no_failure(solve, study):
    group = solve(ROTATIONS)
    alone = study("henon", "scan.nu=0.205", "scan.order=7")["tune"][0, 0]
    assert group.statuses == ["ok"]
    for (plane, powers), value in group.tunes().items():
        assert value == pytest.approx(alone[sum(powers)] if powers[plane] == sum(powers) else 0, abs=1e-13)


def test_a_resonance_that_symmetry_does_not_drive(solve):
    text = '[system]\nvariables=["x","p"]\nmap=["-x/2 + s*(p + x^3)", "-s*x - (p + x^3)/2"]'
    text += '\n[scan]\ns="sqrt(3)/2"'
    assert solve(text + "\norder=4").statuses == ["ok"]
    group = solve(text + "\norder=5")
    assert (group.statuses, group["resonance_order"][0]) == (["resonant"], 6)


def test_integer_and_half_integer_tunes_have_no_beta(study):
    group = study("henon", "scan.nu=[0, 0.5, 1, 0.31]", "scan.order=3")
    assert group.statuses == ["degenerate"] * 3 + ["ok"]
    assert np.isnan(group["twiss_beta"][:3]).all()


def test_coupling_is_unstable_on_the_sum_resonance_only(solve):
    group = solve(ROTATIONS, "scan.skew=0.01", "scan.nu_y=[0.795, 0.205]", "scan.order=1")
    assert group.statuses == ["unstable", "ok"]
    assert abs(group["tune"][1, 0, 0] - group["tune"][1, 1, 0]) == pytest.approx(0.01 / (2 * np.pi), rel=1e-3)


def test_a_kept_resonance_reports_its_driving_term(study):
    group = study("extraction")
    assert set(group.statuses) == {"resonant"}
    (term,) = np.flatnonzero((group["driving_exponents"] == [0, 2]).all(axis=1))
    # The kick x^2, with x = (z+ + z-)/sqrt(2), adds x^2/sqrt(2) to z+.
    strengths = np.tile(group["strength"], len(group["nu"]))
    assert np.hypot(*group["driving_terms"][:, term].T) == pytest.approx(strengths / 8**0.5, rel=1e-13)
    assert np.abs(group["transform"]).max() < 10  # no small divisor has entered
    assert group["residual"].max() < 1e-13
