"""Scans over map files, one for each point of the grid."""

import shutil

import h5py
import numpy as np
import pytest
from archives import assert_same_data, bits, contents
from test_mpi import ranks  # noqa: F401

from tunescan import Archive
from tunescan.plot.command import main as plot

NUS = [0.11, 0.13, 0.17, 0.19, 0.21, 0.23, 0.27, 0.29, 0.31, 0.37]
SCAN = f"[scan]\nnu = {NUS}\nk = {{ from = -1, to = 1, count = 3 }}\norder = [3, 5]\n"
SYSTEM = "[system]\nvariables = ['x', 'p']\nmap_file = 'maps/nu_{nu}/k{k}.dat'\n"


def write_henon(path, nu, k, digits=17, order=5):
    """A kick by k x^2 and a rotation, as DACE prints it. The zero term gives the order."""
    c, s = np.cos(2 * np.pi * nu), np.sin(2 * np.pi * nu)
    text = ""
    for by_x, by_p in [(c, s), (-s, c)]:
        text += "     I  COEFFICIENT              ORDER EXPONENTS\n"
        terms = [(by_x, 1, 0), (by_p, 0, 1), (k * by_p, 2, 0), (0, order, 0)]
        for row, (value, x, p) in enumerate(terms, 1):
            text += f"{row:6}  {value:.{digits - 1}e} {x + p} {x} {p}\n"
        text += "-" * 48 + "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.fixture
def scan(tunescan):
    """The folder, with study.toml, its files and the archive of a plain run."""
    for nu in NUS:
        for k in (-1, 0, 1):
            write_henon(tunescan.folder / f"maps/nu_{nu:.3f}/k{k:.1f}.dat", nu, k)
    (tunescan.folder / "study.toml").write_text(SYSTEM + SCAN)
    tunescan("run", "study.toml")
    return tunescan.folder


def test_each_point_has_the_tune_of_its_own_file(scan):
    with Archive(scan / "study.h5") as archive:
        tune = archive.read("tune", plane=0)
        assert (archive.read("status") == 1).all()
    nu, k = np.meshgrid(NUS, [-1, 0, 1], indexing="ij")
    detuning = -(k**2) * (3 / np.tan(np.pi * nu) + 1 / np.tan(3 * np.pi * nu)) / (32 * np.pi)
    assert tune[..., 0] == pytest.approx(nu, rel=1e-14)
    assert tune[..., 1] == pytest.approx(detuning, rel=1e-12, abs=1e-15)


def test_the_archive_stands_alone(tunescan, scan):
    explained = tunescan("explain", "study.toml", "--where", "nu=0.21,k=0,order=3").stdout
    assert "ok" in explained.splitlines()[0]
    text = (scan / "maps/nu_0.210/k1.0.dat").read_text()
    shutil.rmtree(scan / "maps")
    assert tunescan("show", "study.h5", "--config").stdout == SYSTEM + SCAN
    tracked = tunescan("track", "study.h5", "--where", "nu=0.21,k=1", "--radius", "0.001").stdout
    assert "agree within 1e-10 up to r = 0.001" in tracked
    with h5py.File(scan / "study.h5") as file:
        kept = dict(zip(file["input_files/name"].asstr(), file["input_files/text"].asstr(), strict=True))
    assert len(kept) == 30
    assert kept["maps/nu_0.210/k1.0.dat"] == text
    assert plot([str(scan / "study.h5"), "-o", str(scan / "picture.png")]) == 0


def test_shards_merge_resume_and_compress(tunescan, scan):
    for shard in range(3):
        tunescan("run", "study.toml", "--shard", f"{shard}/3", "-o", f"part{shard}.h5")
    (scan / "maps").rename(scan / "away")
    tunescan("merge", "part0.h5", "part1.h5", "part2.h5", "--compress", "-o", "whole.h5")
    tunescan("track", "whole.h5", "--where", "nu=0.37,k=-1", "--radius", "0.001")
    tunescan("merge", "part0.h5", "part2.h5", "--partial", "-o", "resumed.h5")
    (scan / "away").rename(scan / "maps")
    assert "resuming" in tunescan("run", "study.toml", "--resume", "-o", "resumed.h5").stderr
    for name in ("whole.h5", "resumed.h5"):
        assert_same_data(scan / name, scan / "study.h5")
    write_henon(scan / "maps/nu_0.370/k1.0.dat", 0.37, 1.001)
    assert "different study" in tunescan("run", "study.toml", "--resume", status=2).stderr


def test_ranks_give_the_same_bits(tunescan, scan, ranks):  # noqa: F811
    assert "2 ranks" in tunescan("run", "study.toml", "-o", "ranks.h5", "--threads", "1", **ranks).stderr
    assert_same_data(scan / "ranks.h5", scan / "study.h5")


def test_a_bad_file_is_named_before_anything_is_computed(tunescan, scan):
    (scan / "study.h5").unlink()
    path = scan / "maps/nu_0.370/k1.0.dat"
    for damage, message in [
        (lambda: path.write_text(path.read_text()[:-80]), "maps/nu_0.370/k1.0.dat:11: "),
        (lambda: write_henon(path, 0.37, 1, order=4), "order 5 is above that of 'maps/nu_0.370/k1.0.dat'"),
        (path.unlink, "no map file 'maps/nu_0.37/k1.dat' for nu = 0.37, k = 1"),
    ]:
        damage()
        for command in ("check", "run"):
            assert message in tunescan(command, "study.toml", status=2).stderr
        assert not (scan / "study.h5").exists()


def test_the_bits_of_a_case_do_not_depend_on_other_files(tunescan, scan):
    write_henon(scan / "maps/nu_0.230/k1.0.dat", 0.25 + 1e-8, 1)
    tunescan("run", "study.toml", "--force")
    for i, nu in enumerate(NUS):
        write_henon(scan / f"maps/nu_{nu:.3f}/k-1.0.dat", [nu, 0.25, 0.5][i % 3], 30, digits=17, order=5 + i)
    tunescan("run", "study.toml", "-o", "other.h5")
    clean, other = contents(scan / "study.h5"), contents(scan / "other.h5")
    of_grid = [name for name, values in clean.items() if values.shape[:2] == (len(NUS), 3)]
    assert [name for name in of_grid if bits(clean[name][:, 1:]) != bits(other[name][:, 1:])] == []
