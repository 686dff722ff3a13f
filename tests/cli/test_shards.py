"""Threads and shards change who computes a case, and never its bits."""

import shutil

import h5py
import numpy as np
import pytest
from archives import assert_same_data, contents, summary


@pytest.mark.parametrize("study", ["mixed", "resonant"])
@pytest.mark.parametrize("threads", [1, 8])
def test_threads(tunescan, configs, unbroken, tmp_path, study, threads):
    assert f"on {threads} thread" in tunescan("run", configs[study], "--threads", threads).stderr
    assert_same_data(tmp_path / f"{study}.h5", unbroken(study))


@pytest.mark.parametrize(("study", "count"), [("mixed", 3), ("resonant", 4)])
def test_merged_shards(tunescan, configs, unbroken, tmp_path, study, count):
    for index in range(count):
        tunescan("run", configs[study], "--shard", f"{index}/{count}")
    shards = sorted(tmp_path.glob(f"{study}.shard-*-of-{count}.h5"), reverse=True)
    whole = unbroken(study).stat().st_size
    assert all(shard.stat().st_size < whole / count + 100_000 for shard in shards)
    tunescan("merge", *shards, "-o", "merged.h5")
    for shard in shards:
        shard.unlink()
    assert_same_data(tmp_path / "merged.h5", unbroken(study))


@pytest.fixture
def shards(tunescan, configs):
    for index in range(3):
        tunescan("run", configs["small"], "--shard", f"{index}/3", "-o", f"{index}.h5")
    return ["0.h5", "1.h5", "2.h5"]


def test_merge_refuses_shards_that_do_not_belong_together(tunescan, configs, shards, tmp_path):
    tunescan("run", configs["small"], "--shard=2/3", "--set=scan.time=[1, 2]", "-o", "other.h5")
    tunescan("run", configs["small"], "--shard=2/4", "-o", "quarter.h5")
    for third, cause in [
        ("other.h5", "different study"),
        ("quarter.h5", "one of 4"),
        ("0.h5", "given twice"),
    ]:
        log = tunescan("merge", *shards[:2], third, "-o", "merged.h5", status=2).stderr
        assert f"{third}: " in log and cause in log
    assert "--force" in tunescan("merge", *shards, "-o", "other.h5", status=2).stderr
    assert "cannot be the output" in tunescan("merge", *shards, "-o", "1.h5", "--force", status=2).stderr
    assert not (tmp_path / "merged.h5").exists()


def test_missing_and_unfinished_shards(tunescan, configs, unbroken, shards, tmp_path):
    with h5py.File(tmp_path / "2.h5", "r+") as file:
        file["order_7/status"][0] = 0
    command = ("merge", "0.h5", "2.h5", "-o", "small.h5")
    log = tunescan(*command, status=1).stderr
    assert "shard 2/3 (2.h5) is unfinished" in log and "missing from the 3 shards: 1" in log
    assert not (tmp_path / "small.h5").exists()

    assert summary(tunescan(*command, "--partial").stdout)["pending"] == "5"
    assert np.isnan(contents(tmp_path / "small.h5")["order_3/tune"][1]).all()
    tunescan("run", configs["small"], "--resume")
    assert_same_data(tmp_path / "small.h5", unbroken("small"))


def test_a_shard_is_resumed_only_as_itself(tunescan, configs, shards):
    log = tunescan("run", configs["small"], "--shard=1/3", "-o", shards[0], "--resume", status=2).stderr
    assert "it holds shard 0/3, not shard 1/3" in log


def test_compression(tunescan, configs, unbroken, tmp_path):
    shutil.copy(unbroken("mixed"), tmp_path / "later.h5")
    tunescan("merge", "later.h5", "--compress", "-o", "later.h5", "--force")
    tunescan("run", configs["mixed"], "--set=output.compress=true")
    assert "computing" not in tunescan("run", configs["mixed"], "--resume").stderr
    for path in (tmp_path / "later.h5", tmp_path / "mixed.h5"):
        assert_same_data(path, unbroken("mixed"))
        assert path.stat().st_size < 0.9 * unbroken("mixed").stat().st_size


def test_shards_of_an_older_version_lack_a_dataset(tunescan, unbroken, shards, tmp_path):
    def drop(shard, name):
        with h5py.File(tmp_path / shard, "r+") as file:
            for order in file.attrs["orders"]:
                del file[f"order_{order}/{name}"]

    for shard in shards:
        drop(shard, "twiss_gamma")
    drop("0.h5", "twiss_beta")
    log = tunescan("merge", *shards, "-o", "merged.h5").stderr
    assert "1 of the shards without 'twiss_beta'" in log and "twiss_gamma" not in log
    found, expected = contents(tmp_path / "merged.h5"), contents(unbroken("small"))
    assert expected.keys() - found.keys() == {"order_3/twiss_gamma", "order_7/twiss_gamma"}
    assert np.isnan(found["order_7/twiss_beta"][0]).all()
    assert np.array_equal(found["order_7/twiss_beta"][1:], expected["order_7/twiss_beta"][1:])
    assert np.array_equal(found["order_7/tune"], expected["order_7/tune"])
    tunescan("merge", "merged.h5", "--compress", "-o", "small.h5")
    assert_same_data(tmp_path / "small.h5", tmp_path / "merged.h5")
