"""From each code's map, the tunes that the code itself gives."""

import h5py
import numpy as np
import pytest


@pytest.fixture
def tunes(tunescan, source):
    def of(map_file, variables=("x", "px", "y", "py"), knobs=(), order=3):
        (tunescan.folder / "study.toml").write_text(
            f"[system]\nmap_file = '{source / 'tests/data' / map_file}'\n"
            f"variables = {list(variables)}\nknobs = {list(knobs)}\n[scan]\norder = {order}\n"
        )
        assert "warning" not in tunescan("run", "study.toml", "--force").stderr
        with h5py.File(tunescan.folder / "study.h5") as archive:
            group = archive[f"order_{order}"]
            terms = zip(group["tune_exponents"][()].tolist(), group["tune"][()].T, strict=True)
            return {tuple(powers): values for powers, values in terms}

    return of


@pytest.mark.parametrize(("name", "tolerance"), [("ptc_4d.txt", 1e-11), ("map_table.tfs", 1e-7)])
def test_ptc_in_four_variables(tunes, source, name, tolerance):
    printed = {}
    for line in (source / "tests/data/ring/ptc_5d.tfs").read_text().splitlines():
        if line.startswith(' "'):
            *key, value = line.replace('"', "").split()
            printed[" ".join(key[:4])] = float(value)
    found = tunes(f"ring/{name}")
    assert found[0, 0] == pytest.approx([printed["Q1 0 0 0"] % 1, printed["Q2 0 0 0"] % 1], rel=tolerance)
    assert found[1, 0] == pytest.approx([printed["ANHX 1 0 0"], printed["ANHY 1 0 0"]], rel=tolerance)
    assert found[0, 1] == pytest.approx([printed["ANHX 0 1 0"], printed["ANHY 0 1 0"]], rel=tolerance)


@pytest.mark.parametrize("name", ["bmad_table.txt", "scibmad.txt"])
def test_bmad_with_chromaticity(tunes, source, name):
    printed = np.loadtxt(source / "tests/data/maps/cell/chromaticity.txt", skiprows=1, max_rows=3)[:, 1:]
    found = tunes(f"maps/cell/{name}", knobs=["pz"])
    # Tao's values come from another integration of the magnets than its map.
    assert np.array([found[0, 0, power] for power in range(3)]) == pytest.approx(printed, rel=1e-4)


@pytest.mark.parametrize("name", ["kick_fpp_complex.txt", "kick_fpp_real.txt", "kick_gtpsa_sparse.txt"])
def test_the_kicked_rotation_with_its_parameter(tunes, name):
    found = tunes(f"maps/{name}", variables=["x", "p"], knobs=["k"], order=2)
    # cos(2 pi Q) = 0.6 + 0.4 k
    assert found[0, 0] == pytest.approx([np.arccos(0.6) / (2 * np.pi)], rel=1e-14)
    assert found[0, 1] == pytest.approx([-0.5 / (2 * np.pi)], rel=1e-14)
