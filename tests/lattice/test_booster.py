"""A ring with one of each kind of element, an orbit and coupling, against PTC's tables and MAD-X's twiss."""

import json
from math import factorial, prod

import numpy as np
import pytest
from rings import BOOSTER, BUNCHED, madx, ptc_rdt, reference_tunes, start_ptc, worst_relative

EVERYTHING = "[output]\nstore = ['tune', 'rdt', 'slip']\nobserve = ['.*']"


def test_coasting(ring):
    found = ring(BOOSTER, order=5, rest="[output]\nstore = ['tune', 'rdt']")
    true = reference_tunes("booster_coasting.csv")
    assert worst_relative(found.tunes(), true) < 1e-7
    assert found["momentum_compaction"] == pytest.approx(0.65484982, rel=1e-7)
    sizes = {
        "3000": 1.24493761,
        "2100": 0.70845810,
        "1020": 1.10401047,
        "1011": 0.84907394,
        "1002": 0.26968799,
    }
    for name, size in sizes.items():
        powers = (*map(int, name), 0)
        assert abs(found.rdt()[powers]) * prod(map(factorial, powers)) == pytest.approx(size, rel=1e-7)


def test_bunched(ring):
    found = ring(BOOSTER, variables=BUNCHED, knobs=[], scan="voltage = 0.05")
    assert worst_relative(found.tunes(0), reference_tunes("booster_bunched.csv")) < 1e-6
    assert -0.1 < found["total_tune"][0, 2] < 0  # above transition


def test_the_estimate_covers_the_error_of_the_integrator(ring):
    plain = ring(BOOSTER, order=4, rest="[normal_form]\nprecision = 'double'")
    true = ring(BOOSTER, order=4, rest="[normal_form]\nprecision = 'double-double'")
    assert (np.abs(plain["tune"] - true["tune"]) <= plain["tune_error"]).all()
    assert (plain["tune_error"] < 1e-9 * np.abs(true["tune"])).all()
    assert (true["tune_error"] < 1e-24 * np.abs(true["tune"])).all()


def test_optics_along_the_ring(ring, tmp_path):
    found = ring(BOOSTER, order=1, rest=EVERYTHING)
    with madx(BOOSTER, tmp_path) as peer:
        start_ptc(peer)
        peer.input("ptc_twiss, closed_orbit, icase = 5, no = 1;")
        table = peer.table.ptc_twiss
        columns = {
            "s": ["s"],
            "orbit": ["x", "px", "y", "py"],
            "beta": ["beta11", "beta22"],
            "alpha": ["alfa11", "alfa22"],
            "phase": ["mu1", "mu2"],
            "dispersion": ["disp1", "disp2", "disp3", "disp4"],
        }
        for name, heads in columns.items():
            true = np.array([table[head][1:-1] for head in heads]).T
            assert (
                np.abs(found[f"observed_{name}"].reshape(true.shape) - true).max() < 1e-8 * np.abs(true).max()
            )
        assert found["total_tune"] == pytest.approx([table.mu1[-1], table.mu2[-1]], abs=1e-8)
        assert found["dispersion"] == pytest.approx([table[f"disp{i}"][0] for i in range(1, 5)], abs=1e-8)
        assert found["circumference"] == pytest.approx(table.s[-1])


@pytest.mark.parametrize("degree", [3, 4])
def test_driving_terms_have_the_signs_of_ptc(ring, tmp_path, degree):
    found = ring(BOOSTER, knobs=[], rest=EVERYTHING).rdt()
    with madx(BOOSTER, tmp_path) as peer:
        start_ptc(peer, slices=10)
        true = ptc_rdt(peer, degree)
    assert len(true) >= 5
    assert max(abs(found[key] - value) for key, value in true.items()) < 1e-6 * max(map(abs, true.values()))


def test_driving_terms_at_an_element_are_those_of_the_ring_that_starts_there(ring):
    found = ring(BOOSTER, order=4, rest="[output]\nobserve = ['steer', 'qf[1]']")
    turned = """turned: line = (down, oc, skew, cavity, up, cell,
                                2*cell, down, sol, gap, up, down, -down, errors, steer);"""
    true = ring(f"{BOOSTER} {turned} use, sequence = turned;", order=4, rest="[output]\nstore = ['rdt']")
    assert found["observed"].tolist() == [b"qf[1]", b"steer"]
    assert found["observed_rdt"][1] == pytest.approx(true["rdt"], rel=1e-8, abs=1e-8)
    assert np.abs(found["observed_rdt"][0] - true["rdt"]).max() > 1


def test_slip_follows_from_the_chromaticity(ring):
    """Both are derivatives of one Hamiltonian, by pt and by J = r^2 / 2."""
    found = ring(BOOSTER, order=5, rest="[output]\nstore = ['tune', 'slip']")
    tunes = found.tunes()
    slip = dict(zip(map(tuple, found["tune_exponents"].tolist()), found["slip"], strict=True))
    for (i, j, k), value in slip.items():
        if i > 0:
            assert value * i == pytest.approx(np.pi * (k + 1) * tunes[0, i - 1, j, k + 1], rel=1e-8)
        if j > 0:
            assert value * j == pytest.approx(np.pi * (k + 1) * tunes[1, i, j - 1, k + 1], rel=1e-8)
    gamma = 2.4 / 0.93827208816
    eta = 0.65484982 - 1 / gamma**2
    assert slip[0, 0, 1] == pytest.approx(-eta * found["circumference"] / (1 - 1 / gamma**2), rel=1e-7)


def test_what_is_stored_changes_no_bit_of_the_tunes(ring):
    scan = "ksf = [0.5, 0.6, 0.7, 0.8]"
    alone = ring(BOOSTER, scan=scan, rest="[output]\nstore = ['tune']")
    assert alone["tune"].tobytes() == ring(BOOSTER, scan=scan, rest=EVERYTHING)["tune"].tobytes()


def test_tracking_follows_the_lattice_and_not_its_map(ring, tunescan):
    low = ring(BOOSTER, order=1, knobs=[]).tunes()
    true = reference_tunes("booster_coasting.csv")
    printed = tunescan("track", "study.h5", "--radius", "1e-4", "--turns", "1000", "--json").stdout
    (orbit,) = json.loads(printed)["orbits"]
    assert orbit["tracked_tune"][0] - low[0, 0, 0] == pytest.approx(true[0, 1, 0, 0] * 1e-8, rel=0.02)
