"""scripts/slurm.sh on a real Slurm of one node, which has a loopback network and processes of its own."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from archives import assert_same_data, done_count, wait_until

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0 or not all(map(shutil.which, ["slurmctld", "slurmd", "sbatch", "munged", "ip"])),
    reason="needs root, Slurm, munge and iproute2",
)

# A requeued job is held back for cred_expire seconds.
SETTINGS = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=localhost Default=YES State=UP
"""

# Slurm looks up no name on a host whose only address is 127.0.0.1.
BOOT = """
set -e
ip link set lo up
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir state spool
head -c 128 /dev/urandom > munge.key
chmod 600 munge.key
munged --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" --pid-file="$PWD/munge.pid" \
  --log-file="$PWD/munge.log" --seed-file="$PWD/munge.seed"
slurmctld -D &
slurmd -D &
touch booted
wait
"""


@pytest.fixture(scope="module")
def cluster():
    """Runs a command on the cluster, and returns its output."""
    isolation = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
    if subprocess.run([*isolation, "true"]).returncode != 0:
        pytest.skip("cannot make namespaces")
    with tempfile.TemporaryDirectory() as folder:  # pytest's own are too deep for a socket's name
        Path(folder, "slurm.conf").write_text(SETTINGS.format(folder=folder))
        env = os.environ | {"SLURM_CONF": f"{folder}/slurm.conf"}
        host = subprocess.Popen([*isolation, "sh", "-c", BOOT], cwd=folder, env=env)

        def command(*words, status=0):
            entry = ["nsenter", f"--net=/proc/{host.pid}/ns/net"]
            result = subprocess.run([*entry, *map(str, words)], env=env, capture_output=True, text=True)
            assert result.returncode == status, result.stderr
            return result.stdout + result.stderr

        try:
            wait_until(lambda: host.poll() is not None or Path(folder, "booted").exists())
            wait_until(lambda: command("sinfo", "--noheader", "--format=%t").strip() == "idle")
            yield command
        finally:
            host.send_signal(signal.SIGKILL)
            host.wait()


@pytest.fixture
def submit(cluster, source, tunescan, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        return cluster(
            "env", f"TUNESCAN={tunescan.path}", source / "scripts/slurm.sh", *arguments, status=status
        )

    return run


def wait_for_queue(cluster):
    wait_until(lambda: cluster("squeue", "--noheader") == "")


def test_an_array_survives_requeueing(cluster, submit, configs, archive_of, tmp_path):
    slower = "normal_form.precision=double-double"  # so that a shard outlasts Slurm's delays
    folder = tmp_path / "my run.h5.shards"
    command = (configs["long"], 3, "--set", slower, "-o", "my run.h5")
    array = submit(*command, "--", "--cpus-per-task=1").split()[2]
    wait_until(lambda: done_count(folder / "2-of-3.h5") > 0)
    # The last task has the number of the whole array.
    assert cluster("squeue", "--noheader", "--format=%A", f"--jobs={array}_2").split() == [array]
    cluster("scancel", "--batch", "--signal=USR1", f"{array}_2")  # the warning before the time limit
    wait_until(lambda: done_count(folder / "1-of-3.h5") > 0)
    cluster("scontrol", "requeue", f"{array}_1")  # as in preemption
    wait_for_queue(cluster)

    assert_same_data(tmp_path / "my run.h5", archive_of(configs["long"], slower))
    for index in (1, 2):
        log = (folder / f"{index}-of-3.log").read_text()
        assert "on 1 thread" in log and "interrupted" in log and "resuming" in log
    assert "Restarts=0" in cluster("scontrol", "show", "job", f"{array}_0")
    assert "--force replaces it" in submit(*command, status=2)


def test_a_second_submission_completes_the_first(cluster, submit, configs, archive_of, tmp_path):
    command = (configs["small"], 2, "--set", "scan.order=[2, 5]")
    merge = submit(*command, "--", "-Qa", "0").split()[5]
    wait_for_queue(cluster)
    assert "ArrayTaskId" not in cluster("scontrol", "show", "job", merge)
    assert "missing from the 2 shards: 1" in (tmp_path / "small.h5.shards/merge.log").read_text()
    submit(*command)
    wait_for_queue(cluster)
    assert_same_data(tmp_path / "small.h5", archive_of(configs["small"], "scan.order=[2, 5]"))


def test_srun_tasks_without_mpi(cluster, tunescan, configs, unbroken, tmp_path):
    srun = ("srun", "--ntasks=2", f"--chdir={tmp_path}")
    log = cluster(*srun, tunescan.path, "run", configs["long"], status=1)
    error = next(line for line in log.splitlines() if "another run is writing it" in line)
    assert "without MPI" in error and "--shard $SLURM_PROCID/2" in error

    script = '"$0" run "$1" --shard $SLURM_PROCID/2'
    assert "MPI" not in cluster(*srun, "sh", "-c", script, tunescan.path, configs["small"])
    tunescan("merge", *tmp_path.glob("small.shard-*"), "-o", "all.h5")
    assert_same_data(tmp_path / "all.h5", unbroken("small"))
