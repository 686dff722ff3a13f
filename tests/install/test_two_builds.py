"""A build with another compiler and other libraries, beside the usual one. .ci/conda makes it."""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

USUAL = os.environ.get("TUNESCAN_USUAL_BUILD")
pytestmark = pytest.mark.skipif(not USUAL, reason="needs a second build; see .ci/conda")

# Eigen's versions differ in the last digits of a double-double, and so may a result in its last few.
AGREEMENT = 1e-11


def usual(*arguments):
    subprocess.run([Path(USUAL, "tunescan"), *arguments], check=True, stdout=subprocess.DEVNULL)


def assert_agree(path, reference):
    with h5py.File(path) as found, h5py.File(reference) as expected:
        assert found.attrs["identity"] == expected.attrs["identity"]
        for order in expected.attrs["orders"]:
            ours, theirs = found[f"order_{order}"], expected[f"order_{order}"]
            assert ours.keys() == theirs.keys()
            np.testing.assert_array_equal(ours["status"], theirs["status"])
            for name in ("tune", "map", "transform", "inverse_transform", "normal_map"):
                values = theirs[name][()]
                assert np.isfinite(values).any()
                size = np.maximum(np.abs(np.nan_to_num(values)).max(axis=-1, keepdims=True), 1e-300)
                np.testing.assert_allclose(ours[name][()] / size, values / size, rtol=0, atol=AGREEMENT)


@pytest.mark.parametrize("study", ["governor", "lagrange"])
def test_the_builds_agree(tunescan, source, tmp_path, study):
    assert tunescan.path.parent != Path(USUAL).resolve()
    config = source / "configs" / f"{study}.toml"
    usual("run", config, "-o", tmp_path / "usual.h5")
    tunescan("run", config, "-o", "other.h5")
    assert_agree(tmp_path / "other.h5", tmp_path / "usual.h5")


def test_each_build_reads_and_resumes_what_the_other_wrote(tunescan, source, tmp_path):
    config = source / "configs/henon.toml"
    usual("run", config, "-o", tmp_path / "usual.h5")
    usual("run", config, "--shard=0/2", "-o", tmp_path / "half.h5")
    tunescan("merge", "half.h5", "--partial", "-o", "mixed.h5")
    usual("run", config, "--resume", "-o", tmp_path / "mixed.h5")
    assert_agree(tmp_path / "mixed.h5", tmp_path / "usual.h5")
