"""An Archive and h5py may have one file open at once."""

import itertools
import multiprocessing
import os
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest

from tunescan import Archive
from tunescan._reader import Reader, read_slice


@pytest.mark.parametrize("options", [{}, {"locking": False}, {"locking": True}, {"mode": "r+"}])
def test_either_may_come_first(governors, tmp_path, options):
    path = shutil.copy(governors, tmp_path)
    with h5py.File(path, **options) as file:
        expected = file["order_21/tune"][()]
        with Archive(path) as archive:
            np.testing.assert_array_equal(archive.read("tune"), expected)
        np.testing.assert_array_equal(file["order_21/tune"], expected)
    with Archive(path) as archive:
        with h5py.File(path, **options) as file:
            np.testing.assert_array_equal(file["order_21/tune"], expected)
        np.testing.assert_array_equal(archive.read("tune"), expected)


def test_short_reads_are_completed(governors, monkeypatch):
    preadv = os.preadv
    monkeypatch.setattr(os, "preadv", lambda file, views, offset: preadv(file, [views[0][:100]], offset))
    with Archive(governors) as archive, h5py.File(governors) as file:
        np.testing.assert_array_equal(archive.read("map"), file["order_21/map"])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_processes_read_side_by_side(governors):
    with Archive(governors) as archive:
        expected = archive.read("map")

        def read():
            for _ in range(30):
                np.testing.assert_array_equal(archive.read("map"), expected)

        children = [multiprocessing.get_context("fork").Process(target=read) for _ in range(2)]
        for child in children:
            child.start()
        for child in children:
            child.join()
    assert [child.exitcode for child in children] == [0, 0]


def test_an_archive_may_be_left_open(governors, source):
    script = "import sys, tunescan; case = tunescan.Archive(sys.argv[1]).case(k=2, time=1); case.tune"
    done = subprocess.run(
        [sys.executable, "-c", script, governors], cwd=source / "scripts", capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("shape", [(), (7,), (3, 0, 2), (40000, 3), (3, 5000, 2, 4), (2, 3, 5000)])
def test_every_slice_is_right_and_takes_few_calls(tmp_path, monkeypatch, shape):
    values = np.random.default_rng(1).random(shape)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["a"] = values
    calls, preadv = [], os.preadv
    monkeypatch.setattr(os, "preadv", lambda *arguments: calls.append(1) or preadv(*arguments))
    with Reader(tmp_path / "a.h5") as reader, h5py.File(reader) as file:
        for index in itertools.product(*([slice(None), n - 1] if n else [slice(None)] for n in shape)):
            calls.clear()
            np.testing.assert_array_equal(read_slice(file["a"], index), values[index], strict=True)
            assert len(calls) < 20
