"""Series and pictures of saddles and resonances."""

import numpy as np
import pytest

from tunescan import Archive, ArchiveError
from tunescan.plot.command import main
from tunescan.plot.pictures import draw
from tunescan.plot.request import Request

WITH_HAMILTONIAN = 'output.store=["tune", "normal_hamiltonian"]'


def test_a_saddle_has_both_signs_of_its_invariant(archive_of):
    with Archive(archive_of("inverted_pendulum")) as archive:
        case = archive.case()
        assert case.real_planes == (True,)
        np.testing.assert_allclose(case.growth([0.01, -0.01])[0], [1 + 1e-4 / 16, 1 - 1e-4 / 16], rtol=1e-10)
        assert case.normal_hamiltonian(0.01, -0.02) == pytest.approx(-2e-4 + 4e-8 / 16, rel=1e-9)


def test_the_normal_hamiltonian_is_the_energy(archive_of):
    x, px, y, py = point = [0.01, 0.02, -0.015, 0.005]
    with Archive(archive_of("gustavson")) as archive:
        case = archive.case()
        energy = case.normal_hamiltonian(*case.transform(*point))[0]
    assert energy == pytest.approx((px**2 + py**2 + x**2 + y**2) / 2 + x**2 * y - y**3 / 3, rel=1e-11)


def test_orbits_in_any_two_variables(archive_of, tunescan):
    with Archive(archive_of("lagrange", "scan.m=0.001", "scan.time=3")) as archive:
        plane = int(np.abs(archive.case()["tune"][:, 0]).argmin())
        request = Request(archive, plane=plane, radius=0.01, variables=["x", "y"], program=str(tunescan.path))
        axes = draw(request, "orbits").axes[0]
        with pytest.raises(ArchiveError, match="did you mean 'px'"):
            Request(archive, variables=["x", "pxx"])
    x, y = axes.lines[-2].get_data()
    # A tadpole is long, and hugs the planet's circle.
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x", "y")
    assert np.ptp(np.arctan2(y, x)) > 10 * np.ptp(np.hypot(x, y)) > 0


def test_a_portrait_has_its_orbits_on_level_curves(archive_of, tunescan):
    with Archive(archive_of("extraction", WITH_HAMILTONIAN)) as archive:
        request = Request(archive, program=str(tunescan.path))
        _, tracked = draw(request, "portrait").axes
        hamiltonian = request.case.normal_hamiltonian
    radius = tracked.get_xlim()[1]
    orbits = [line.get_xydata().T for line in tracked.lines]
    levels = [hamiltonian(*orbit)[0] for orbit in orbits if np.abs(orbit).max() < 2 * radius]
    assert len(levels) >= 4
    assert max(map(np.ptp, levels)) < 0.01 * np.ptp([each[0] for each in levels])


def test_a_portrait_of_a_coupling_resonance(archive_of, tunescan):
    with Archive(archive_of("gustavson")) as archive:
        curves, tracked = draw(Request(archive, radius=0.4, program=str(tunescan.path)), "portrait").axes
    assert curves.get_xlabel() == "2 φ₁ −2 φ₂"
    assert max(line.get_ydata().max() for line in tracked.lines) < 0.16 < 1.2 * np.ptp(tracked.get_ylim())
    with Archive(archive_of("inverted_pendulum")) as archive, pytest.raises(ArchiveError, match="has 0"):
        draw(Request(archive), "portrait")


@pytest.mark.parametrize("name", ["inverted_pendulum", "earth_moon_l1"])
def test_the_overview_of_a_saddle(archive_of, tunescan, tmp_path, capsys, name):
    options = ["-o", str(tmp_path / "a.png"), "--program", str(tunescan.path)]
    assert main([str(archive_of(name, "scan.order=5")), "--radius=0.02", *options]) == 0
    assert not capsys.readouterr().err
