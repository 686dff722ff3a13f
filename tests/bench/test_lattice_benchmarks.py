"""The script for public lattices, with the example ring in the place of one. No test depends on a time."""

import subprocess
import sys

import pytest

pytest.importorskip("cpymad")
pytest.importorskip("pymadng")


@pytest.fixture
def script(source, tunescan, tmp_path):
    (tmp_path / "ALS").mkdir()
    ring = (source / "configs/storage_ring.madx").read_text()
    (tmp_path / "ALS/als.seqx").write_text(
        ring.replace("ring: sequence", "als: sequence").replace("= ring;", "= als;")
    )

    def run(*arguments):
        command = [
            sys.executable,
            source / "bench/lattices.py",
            *arguments,
            "--ring=ALS",
            "--program",
            tunescan.path,
        ]
        done = subprocess.run(
            [*command, "--share", tmp_path, "--examples", tmp_path],
            env={"PYTHONPATH": source / "scripts"},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return [
            [cell.strip() for cell in row.split("|")[1:-1]] for row in done.stdout.splitlines()[2:]
        ], done.stderr

    return run


def test_ptc_converges_to_our_tunes(script):
    ((_, _, _, coarse, fine),), _ = script("accuracy", "--slices=8")
    assert float(fine) < float(coarse) / 30 < 1e-6


def test_mad_ng_does_the_same_job(script):
    rows, remarks = script("speed", "--cases=4", "--repeats=1")
    assert [row[1] for row in rows] == ["4", "1"]
    assert float(remarks.split()[-1]) < 1e-8
