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
    if subprocess.run([*OFFLINE, "true"]).returncode != 0:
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


def test_a_build_without_mpi_refuses_several_ranks(tunescan, configs):
    if has_mpi(tunescan):
        pytest.skip("needs a build without MPI")
    log = tunescan("run", configs["small"], env={"OMPI_COMM_WORLD_SIZE": "2"}, status=2).stderr
    assert "built without MPI" in log
