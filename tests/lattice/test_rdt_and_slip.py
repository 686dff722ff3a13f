"""Driving terms and slip of systems that are no lattice."""

import json

import numpy as np
import pytest
from rings import Results

from tunescan import Archive


@pytest.fixture
def study(tunescan, tmp_path):
    def run(system, scan, store="'rdt'", status=0):
        (tmp_path / "study.toml").write_text(
            f"[system]\n{system}\n[scan]\n{scan}\n[output]\nstore = [{store}]"
        )
        done = tunescan("run", "study.toml", "--force", status=status)
        return Results(tmp_path / "study.h5") if status == 0 else done.stderr

    return run


def sextupole(strength="k2l"):
    """A thin sextupole, and then a turn."""
    return f"""variables = ['x', 'p']
        map = ['c*x + s*beta*kicked', 'c*kicked - s*x/beta']
        define = {{ c = 'cos(2*pi*Q)', s = 'sin(2*pi*Q)', kicked = 'p - {strength}*x^2/2' }}"""


@pytest.mark.parametrize(("k2l", "beta"), [(0.6, 7), (3e-90, 2e70)])
def test_a_thin_sextupole(study, k2l, beta):
    found = study(sextupole(), f"Q = 0.21\nk2l = {k2l}\nbeta = {beta}\norder = 9").rdt(index=(0, 0, 0))
    size = k2l * beta**1.5 / 48
    assert found[3, 0] == pytest.approx(size / (1 - np.exp(-6j * np.pi * 0.21)), rel=1e-12)
    assert found[2, 1] == pytest.approx(3 * size / (1 - np.exp(-2j * np.pi * 0.21)), rel=1e-12)
    assert all(found[k, j] == pytest.approx(value.conjugate(), rel=1e-9) for (j, k), value in found.items())
    assert found[2, 2] == 0


def test_knobs_come_last(study):
    found = study(sextupole() + "\nknobs = ['k2l']", "Q = 0.21\nk2l = 0.6\nbeta = 7\norder = 4").rdt(
        index=(0, 0, 0)
    )
    assert found[3, 0, 1] == pytest.approx(found[3, 0, 0] / 0.6, rel=1e-12)
    assert found[4, 0, 1] == pytest.approx(2 * found[4, 0, 0] / 0.6, rel=1e-12)


@pytest.mark.parametrize("system", ["hamiltonian = '(p^2 + x^2)/2 + x^3/6'", "field = ['p', '-x - x^2/2']"])
def test_a_flow_is_the_limit_of_many_weak_sextupoles(study, system):
    found = study(f"variables = ['x', 'p']\n{system}", "order = 2").rdt(index=0)
    assert found[3, 0] == pytest.approx(1 / 48 / 3j, rel=1e-14)


def test_there_are_none_on_a_resonance_or_without_a_hamiltonian(study):
    scan = "Q = '1/3'\nk2l = 1\nbeta = 1\norder = 2"
    found = study(sextupole(), scan).rdt(index=(0, 0, 0))
    assert [np.isnan(found[key]) for key in [(3, 0), (2, 1), (0, 3)]] == [True, False, True]
    with_friction = study(sextupole("(k2l + p)"), "Q = 0.21\nk2l = 1\nbeta = 1\norder = 4").rdt(
        index=(0, 0, 0)
    )
    assert [np.isnan(with_friction[key]) for key in [(3, 0), (4, 0), (5, 0)]] == [False, True, True]


def test_a_parameter_keeps_the_name_of_a_later_dataset(study, tunescan, tmp_path):
    system = sextupole("(rdt + rdt_term + eigenvalues_low + slip)")
    found = study(
        system, "Q = 0.21\nbeta = 1\nrdt = [1, 2]\nrdt_term = 0\neigenvalues_low = 0\nslip = 0\norder = 2"
    )
    assert found["rdt"].tolist() == [1, 2]
    assert {"rdt_", "rdt_term_", "eigenvalues_"} <= found.keys()
    size = 2 / (96 * abs(np.sin(3 * np.pi * 0.21)))
    with Archive(tmp_path / "study.h5") as archive:
        assert np.hypot(*archive.case(rdt=2)["rdt"][0]) == pytest.approx(size)
    (case,) = json.loads(tunescan("export", "study.h5", "--format=json", "--where=rdt=2").stdout)["cases"]
    assert (case["rdt"], np.hypot(*case["rdt_"][0])) == (2, pytest.approx(size))
    assert "f30" in tunescan("show", "study.h5", "--where=rdt=2", "--quantity=rdt_").stdout


@pytest.mark.parametrize(
    ("file", "knob"),
    [
        ("configs/ring.dat", "pt"),
        ("tests/data/ring/ptc_5d.txt", "delta"),
        ("tests/data/maps/cell/scibmad.txt", "pz"),
    ],
)
def test_the_slip_of_a_map_file_follows_from_its_chromaticity(study, source, file, knob):
    system = f"variables = ['x', 'px', 'y', 'py']\nknobs = ['{knob}']\nmap_file = '{source / file}'"
    found = study(system, "order = 3", "'tune', 'slip'")
    slip = dict(zip(map(tuple, found["tune_exponents"].tolist()), found["slip"], strict=True))
    assert slip[1, 0, 0] == pytest.approx(np.pi * found.tunes()[0, 0, 0, 1], rel=1e-6)
    assert slip[0, 1, 0] == pytest.approx(np.pi * found.tunes()[1, 0, 0, 1], rel=1e-6)


def test_slip_needs_a_time_and_no_cavity(study, source):
    file = f"variables = ['x', 'px', 'y', 'py']\nmap_file = '{source}/tests/data/ring/ptc_6d.txt'"
    assert "without a cavity" in study(file, "order = 2", "'slip'", status=2)
    assert "needs a lattice or a map_file" in study(
        sextupole(), "Q = 0.2\nk2l = 1\nbeta = 1\norder = 2", "'slip'", status=2
    )
