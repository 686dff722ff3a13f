"""Orbits that close only modulo 2 pi."""

import json

import numpy as np
import pytest

STANDARD_MAP = """[system]
variables = ["theta", "p"]
map = ["theta + p + k*sin(theta)", "p + k*sin(theta)"]
"""


def test_the_spin_orbit_tune(study):
    found = study("spin_orbit")
    assert found.statuses == ["ok"] * 3
    np.testing.assert_allclose(found["fixed_point"][0], [0, 1], atol=1e-14)
    np.testing.assert_allclose(found["tune"][0, 0, :2], [0.316227766016838, -1 / 4], rtol=1e-12)


def test_the_spherical_pendulum_precesses(study):
    found = study("spherical_pendulum")
    assert found.statuses == ["ok"] * 4
    cones = np.array([0.05, 0.1, 0.2, 0.5])
    swings = 1 + found["tune"][:, 0, 0]
    np.testing.assert_allclose(swings, np.sqrt(1 + 3 * np.cos(cones) ** 2), rtol=1e-13)
    np.testing.assert_allclose(found["return_time"], 2 * np.pi * np.sqrt(np.cos(cones)), rtol=1e-13)

    # An ellipse of the same energy, by quadrature over the height between its turning points.
    cone, swing = cones[0], 0.003
    energy = np.sin(cone) ** 2 / (2 * np.cos(cone)) - np.cos(cone)
    spin = np.sin(cone + swing) * np.sqrt(2 * (energy + np.cos(cone + swing)))
    far, high, low = np.sort(np.roots([-2, -2 * energy, 2, 2 * energy - spin**2]))
    height = (high + low) / 2 + (low - high) / 2 * np.cos((np.arange(200) + 0.5) * np.pi / 200)
    time = 2 * np.pi * np.mean(1 / np.sqrt(2 * (height - far)))
    radius = np.hypot(*found.values_at("transform", 0, [swing, 0]))
    advance = 2 * np.pi / (1 + found.tune_at(0, [radius**2])[0])
    assert advance == pytest.approx(
        2 * np.pi * np.mean(spin / (1 - height**2) / np.sqrt(2 * (height - far))), rel=1e-9
    )
    assert (advance - np.pi) / time == pytest.approx(3 * np.arccos(high) * np.arccos(low) / 8, rel=2e-3)


def test_an_accelerator_mode_of_the_standard_map(solve):
    text = f'{STANDARD_MAP}angles = ["theta", "p"]\nfixed_point = [2, 0.1]\n[scan]\nk = [6.4, 6.8]\norder = 3'
    found = solve(text)
    strengths = np.array([6.4, 6.8])
    theta = np.pi - np.arcsin(2 * np.pi / strengths)
    np.testing.assert_allclose(found["fixed_point"], np.transpose([theta, 0 * theta]), atol=1e-14)
    np.testing.assert_allclose(
        2 * np.cos(2 * np.pi * found["tune"][:, 0, 0]), 2 + strengths * np.cos(theta), rtol=1e-12
    )


def test_a_variable_that_is_no_angle_gives_no_false_point(solve):
    text = STANDARD_MAP.replace("sin(theta)", "sin(0.9*theta)")
    found = solve(f'{text}angles = ["theta"]\nfixed_point = [0, 6.3]\n[scan]\nk = -1\norder = 3', status=1)
    assert found.statuses == ["no_fixed_point"]


def test_a_section_with_two_turning_angles(solve, tunescan):
    # The spin-orbit problem, with its time as a second angle that runs backwards.
    found = solve("""[system]
    variables = ["clock", "e", "theta", "p"]
    hamiltonian = "p^2/2 - 0.1/4*cos(2*theta + 2*clock) - e"
    angles = ["theta", "clock"]
    section = { variable = "clock", value = 1, energy = 0 }
    fixed_point = [1, 0.5, -0.9, 1.01]
    [scan]\norder = 9""")
    np.testing.assert_allclose(found["tune"][0, 0, :2], [0.316227766016838, -1 / 4], rtol=1e-12)
    orbit = json.loads(tunescan("track", "study.h5", "--radius=0.02", "--json").stdout)["orbits"][0]
    assert orbit["tracked_tune"] == pytest.approx(orbit["series_tune"], abs=1e-10)


@pytest.mark.parametrize(
    ("name", "where", "radius"), [("spin_orbit", "e=0.05", 0.01), ("spherical_pendulum", "cone=0.5", 0.01)]
)
def test_tracking_follows_the_turning_orbit(archive_of, tunescan, name, where, radius):
    printed = tunescan("track", archive_of(name), "--where", where, "--radius", radius, "--json").stdout
    orbit = json.loads(printed)["orbits"][0]
    assert orbit["fate"] == "regular"
    assert orbit["tracked_tune"] == pytest.approx(orbit["series_tune"], abs=1e-10)


@pytest.mark.parametrize(
    ("angles", "message"), [('["teta"]', "did you mean 'theta'"), ('["p", "p"]', "twice")]
)
def test_bad_angles_are_refused(tunescan, tmp_path, angles, message):
    (tmp_path / "a.toml").write_text(f"{STANDARD_MAP}angles = {angles}\n[scan]\nk = 1\norder = 3")
    error = tunescan("check", "a.toml", status=2).stderr
    assert "a.toml:4" in error and message in error
