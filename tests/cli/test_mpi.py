import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from archives import assert_done_cases_whole, assert_same_data, wait_for_cases, wait_until

# The launcher listens on every interface, so it gets a network of its own, with nothing but the loopback.
OFFLINE = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI never frees its own state
}


def has_mpi(tunescan):
    return "MPI: yes" in tunescan("--version").stdout


@pytest.fixture
def ranks(tunescan):
    if not has_mpi(tunescan) or not shutil.which("mpirun"):
        pytest.skip("needs MPI")
    if "Open MPI" not in subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout:
        pytest.skip("needs Open MPI")
    if not shutil.which("ip") or subprocess.run([*OFFLINE, "true"]).returncode != 0:
        pytest.skip("cannot make a network namespace")
    return {
        "launcher": [*OFFLINE, "mpirun", "--oversubscribe", "--bind-to", "none", "-n", "2"],
        "env": OPEN_MPI,
    }


def process_of_rank(launcher, rank):
    for child in Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split():
        if f"OMPI_COMM_WORLD_RANK={rank}\0".encode() in Path(f"/proc/{child}/environ").read_bytes():
            return int(child)
    raise AssertionError(f"no rank {rank}")


@pytest.mark.parametrize("study", ["mixed", "resonant"])
def test_two_ranks(tunescan, configs, unbroken, tmp_path, ranks, study):
    result = tunescan("run", configs[study], "--threads=2", **ranks)
    assert "on 4 threads in 2 ranks" in result.stderr
    assert result.stdout.count("Archive") == 1
    assert_same_data(tmp_path / f"{study}.h5", unbroken(study))


def test_two_ranks_share_a_lattice(tunescan, source, archive_of, tmp_path, ranks):
    result = tunescan("run", source / "configs/lattice.toml", "--threads=1", **ranks)
    assert "in 2 ranks" in result.stderr
    assert_same_data(tmp_path / "lattice.h5", archive_of("lattice"))


@pytest.mark.parametrize(("rank", "stop"), [(0, signal.SIGKILL), (1, signal.SIGKILL), (1, signal.SIGTERM)])
def test_a_rank_is_lost(tunescan, configs, unbroken, tmp_path, ranks, rank, stop):
    archive = tmp_path / "long.h5"
    command = ("run", configs["long"], "--resume", "--threads=1")
    launcher = tunescan.start(*command, **ranks)
    wait_for_cases(launcher, archive)
    leader = process_of_rank(launcher, 0)
    os.kill(process_of_rank(launcher, rank), stop)
    launcher.communicate()
    assert launcher.returncode == (75 if stop == signal.SIGTERM else 128 + stop)
    wait_until(lambda: not Path(f"/proc/{leader}/exe").exists())
    assert 0 < assert_done_cases_whole(archive, unbroken("long")).mean() < 1
    tunescan(*command, **ranks)
    assert_same_data(archive, unbroken("long"))


def test_a_bad_config_is_reported_once(tunescan, configs, ranks):
    log = tunescan("run", configs["small"], "--set=scan.order=0", status=2, **ranks).stderr
    assert log.count(" error: ") == 1


def each_rank(ranks, script, count=2):
    """Starts `script` in a shell on each rank, with the program as $0 and the rank as $RANK."""
    shell = ["sh", "-c", f"RANK=$OMPI_COMM_WORLD_RANK; {script}"]
    return ranks | {"launcher": [*ranks["launcher"][:-1], count, *shell]}


@pytest.mark.parametrize("count", [2, 4])
def test_ranks_with_shards_of_their_own(tunescan, configs, unbroken, tmp_path, ranks, count):
    launch = each_rank(ranks, 'exec "$0" "$@" --shard $((RANK % 2))/2', count)
    log = tunescan("run", configs["mixed"], "--threads=1", **launch).stderr
    assert log.count("on 1 thread with" if count == 2 else "on 2 threads in 2 ranks") == 2
    tunescan("merge", "mixed.shard-0-of-2.h5", "mixed.shard-1-of-2.h5", "-o", "all.h5")
    assert_same_data(tmp_path / "all.h5", unbroken("mixed"))


def test_ranks_in_folders_of_their_own(tunescan, configs, unbroken, tmp_path, ranks):
    for rank, study in enumerate(["small", "resonant", None]):  # the last sees no config, and helps the first
        (tmp_path / str(rank)).mkdir()
        if study:
            shutil.copy(configs[study], tmp_path / str(rank) / "study.toml")
    log = tunescan("run", "study.toml", **each_rank(ranks, 'cd $RANK && exec "$0" "$@"', 3)).stderr
    assert log.count("in 2 ranks") == 1
    assert_same_data(tmp_path / "0/study.h5", unbroken("small"))
    assert_same_data(tmp_path / "1/study.h5", unbroken("resonant"))


def test_a_config_on_the_standard_input(tunescan, configs, unbroken, tmp_path, ranks):
    with configs["small"].open() as config:
        assert "in 2 ranks" in tunescan("run", "/dev/stdin", "-o", "piped.h5", stdin=config, **ranks).stderr
    assert_same_data(tmp_path / "piped.h5", unbroken("small"))


def test_different_studies_cannot_share_an_archive(tunescan, configs, tmp_path, ranks):
    launch = each_rank(ranks, 'exec "$0" "$@" --set scan.k=$((RANK + 2))')
    log = tunescan("run", configs["small"], "--force", status=2, **launch).stderr
    assert "ranks 0 and 1 were given different arguments, but this same archive" in log
    assert list(tmp_path.iterdir()) == []


def test_one_bad_study_does_not_stop_another_rank(tunescan, configs, archive_of, tmp_path, ranks):
    launch = each_rank(ranks, 'exec "$0" "$@" --set scan.order=$((5 * RANK)) -o $RANK.h5')
    assert "the lowest is 1" in tunescan("run", configs["long"], status=2, **launch).stderr
    assert_same_data(tmp_path / "1.h5", archive_of(configs["long"], "scan.order=5"))


def test_a_build_without_mpi_takes_several_ranks_only_with_shards(tunescan, configs, unbroken, tmp_path):
    if has_mpi(tunescan):
        pytest.skip("needs a build without MPI; see .ci/conda")
    for rank in "01":
        env = {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": rank}
        log = tunescan("run", configs["small"], env=env, status=2).stderr
        assert "built without MPI" in log and "--shard $OMPI_COMM_WORLD_RANK/2" in log
        assert "MPI" not in tunescan("run", configs["small"], f"--shard={rank}/2", env=env).stderr
    tunescan("merge", *tmp_path.glob("*.h5"), "-o", "all.h5")
    assert_same_data(tmp_path / "all.h5", unbroken("small"))
