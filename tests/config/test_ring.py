"""From the maps that PTC and MAD-NG wrote for tests/data/ring, the values that those programs printed."""

import csv
from math import factorial, prod

import h5py
import numpy as np
import pytest

TRANSVERSE = ["x", "px", "y", "py"]


@pytest.fixture
def ring(source):
    return source / "tests/data/ring"


@pytest.fixture
def normalise(tunescan):
    """A map file's results, with tunes as those programs list them: derivatives, by (plane, *powers)."""

    def results(map_file, order, variables=TRANSVERSE, knobs=()):
        (tunescan.folder / "study.toml").write_text(
            f"[system]\nmap_file = '{map_file}'\nvariables = {variables}\nknobs = {list(knobs)}\n"
            f"[scan]\norder = {order}\n"
        )
        tunescan("run", "study.toml", "--force")
        with h5py.File(tunescan.folder / "study.h5") as archive:
            found = {name: dataset[()] for name, dataset in archive[f"order_{order}"].items()}
        for name in ("tune", "tune_error"):
            found[name] = {
                (plane + 1, *powers): value * prod(map(factorial, powers))
                for plane, values in enumerate(found[name])
                for powers, value in zip(found["tune_exponents"].tolist(), values, strict=True)
            }
        return found

    return results


def ptc_values(path):
    values = {}
    for line in path.read_text().splitlines():
        if line.startswith(' "'):
            name, first, second, third, _, value = line.replace('"', "").split()
            plane = 1 if name[-1] in "1X" else 2
            powers = (int(first), int(second), int(third)) if name.startswith("ANH") else (0, 0, int(first))
            values[(plane, *powers)] = float(value) if any(powers) else float(value) % 1
    return values


def mad_ng_values(path):
    rows = list(csv.reader(path.read_text().splitlines()))[1:]
    return {tuple(map(int, row[:-1])): float(row[-1]) for row in rows}


def assert_digits(results, expected, digits):
    """Within one unit of the last of that many digits."""
    assert expected
    for term, value in expected.items():
        unit = 10 ** (np.floor(np.log10(abs(value))) + 1 - digits)
        assert results["tune"][term] == pytest.approx(value, abs=unit, rel=0), term


def test_ptc_with_chromaticity(normalise, ring):
    results = normalise(ring / "ptc_5d.txt", 5, knobs=["delta"])
    assert_digits(results, ptc_values(ring / "ptc_5d.tfs"), 12)


def test_ptc_with_orbit_coupling_and_cavity(normalise, ring):
    results = normalise(ring / "ptc_6d.txt", 3, variables=[*TRANSVERSE, "pt", "t"])
    assert_digits(results, ptc_values(ring / "ptc_6d.tfs"), 12)
    assert results["fixed_point"][0] == -8.0124804066496278e-3


def test_mad_ng_with_chromaticity(normalise, ring, source):
    results = normalise(source / "configs/ring.dat", 5, knobs=["pt"])
    assert_digits(results, {term[:-1]: value for term, value in mad_ng_values(ring / "ring.csv").items()}, 12)


def test_mad_ng_with_a_quadrupole_as_parameter(normalise, ring):
    results = normalise(ring / "ring_knob.dat", 2, knobs=["pt", "dk"])
    assert_digits(results, mad_ng_values(ring / "ring_knob.csv"), 12)


def test_a_map_of_seven_digits_gives_its_defect_and_honest_errors(normalise, ring, source):
    results = normalise(source / "tests/data/maps/cosy_columns.txt", 3)
    assert 1e-9 < results["symplectic_defect"] < 1e-5
    expected = {term[:3]: value for term, value in mad_ng_values(ring / "ring.csv").items() if not term[3]}
    for term, value in results["tune"].items():
        assert abs(value - expected[term]) <= 10 * results["tune_error"][term] < 1e-2, term


def test_the_example_brings_its_map_and_the_archive_stands_alone(tunescan):
    (tunescan.folder / "r.toml").write_text(tunescan("example", "ring").stdout)
    tunescan("run", "r.toml")
    (tunescan.folder / "ring.dat").unlink()
    assert "6.3169867598" in tunescan("show", "r.h5", "--where", "order=5").stdout
