"""Whatever ends a run, a resumed one gives the data of an unbroken run."""

import os
import random
import resource
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from archives import (
    assert_done_cases_whole,
    assert_same_data,
    contents,
    done_count,
    summary,
    wait_for_cases,
)

KILLS = int(os.environ.get("TUNESCAN_KILLS", 6))


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "long.h5"


@pytest.fixture
def running(tunescan, configs, archive):
    """A run that has finished some cases."""
    process = tunescan.start("run", configs["long"], "--threads=1")
    wait_for_cases(process, archive)
    return process


@pytest.fixture
def check_resume(tunescan, configs, unbroken, archive):
    def check():
        done = assert_done_cases_whole(archive, unbroken("long"))
        assert 0 < done.sum() < done.size
        log = tunescan("run", configs["long"], "--resume").stderr
        assert f"computed {(~done.all(axis=0)).sum() * len(done)} cases" in log
        assert_same_data(archive, unbroken("long"))
        assert list(archive.parent.iterdir()) == [archive]

    return check


@pytest.mark.parametrize("compress", ["false", "true"])
def test_kills_at_random_moments(tunescan, configs, unbroken, archive, compress):
    command = ("run", configs["long"], "--resume", f"--set=output.compress={compress}")
    start = time.monotonic()
    tunescan(*command)
    duration = time.monotonic() - start
    archive.unlink()

    moments = random.Random(compress)
    kills, done = 0, False
    while kills < KILLS / 2:
        process = tunescan.start(*command, f"--threads={moments.choice([1, 2, 8])}")
        time.sleep(moments.uniform(0, duration * (1 - 0.8 * np.mean(done))))
        process.kill()
        log = process.communicate()[1]
        if process.returncode == 0:
            assert_same_data(archive, unbroken("long"))
            archive.unlink()
            done = False
            continue
        assert process.returncode == -signal.SIGKILL, log
        kills += 1
        before, done = done, archive.exists() and assert_done_cases_whole(archive, unbroken("long"))
        assert np.all(done >= before)
    tunescan(*command)
    assert_same_data(archive, unbroken("long"))


def test_a_killed_run_keeps_its_work(running, check_resume):
    running.kill()
    running.wait()
    check_resume()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1])
def test_signals_stop_a_run(running, archive, check_resume, stop):
    running.send_signal(stop)
    assert "--resume" in running.communicate()[1]
    assert running.returncode == 75
    data = contents(archive)
    assert np.isnan(data["order_21/tune"][data["order_21/status"] == 0]).all()
    check_resume()


def test_a_write_that_fails_in_mid_run(running, archive, check_resume):
    resource.prlimit(running.pid, resource.RLIMIT_FSIZE, (archive.stat().st_size // 2,) * 2)
    assert "long.h5: cannot write: File too large" in running.communicate()[1]
    assert running.returncode == 1
    check_resume()


def test_two_runs_cannot_write_one_file(tunescan, configs, unbroken, running, archive):
    running.send_signal(signal.SIGSTOP)
    archive.with_name("link.h5").symlink_to(archive)
    for options in (["--resume"], ["--force"], ["--resume", "-o", "link.h5"]):
        log = tunescan("run", configs["long"], *options, status=1).stderr
        assert f"another run is writing it (process {running.pid}" in log
    running.send_signal(signal.SIGCONT)
    assert running.wait() == 0
    assert_same_data(archive, unbroken("long"))


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
def test_a_status_follows_its_data_to_the_disk_and_no_file_is_locked(tunescan, configs, tmp_path):
    calls = "trace=pwrite64,fdatasync,flock,fcntl"
    tracer = ["strace", "--seccomp-bpf", "-f", "-y", "-s0", "-e", calls, "-o", "trace"]
    # The leak checker cannot work under a tracer.
    tunescan("run", configs["resonant"], launcher=tracer, env={"ASAN_OPTIONS": "detect_leaks=0"})
    trace = (tmp_path / "trace").read_text()
    assert "flock(" not in trace and "SETLK" not in trace

    with h5py.File(tmp_path / "resonant.h5") as file:
        start = {name: file["order_7"][name].id.get_offset() for name in ("status", "twiss_gamma")}
    lines = [line for line in trace.splitlines() if "resonant.h5>" in line]

    def write_at(offset):
        return next(
            i for i, line in enumerate(lines) if line.split(", ")[-1].split()[0].rstrip(")") == str(offset)
        )

    for case in range(3):
        between = lines[write_at(start["twiss_gamma"] + 8 * case) : write_at(start["status"] + case)]
        assert any("fdatasync" in line for line in between)


class SmallDisk:
    """A file system of 64 MiB on `folder`, which only programs started with `launcher` see there."""

    def __init__(self, folder, holder):
        self.launcher = ["nsenter", f"--target={holder.pid}", "--user", "--mount", "--preserve-credentials"]
        self.archive = folder / "long.h5"
        self.seen = type(folder)(f"/proc/{holder.pid}/root{folder}")

    def fill(self):
        with pytest.raises(OSError, match="No space"):
            (self.seen / "ballast").write_bytes(bytes(65 << 20))


@pytest.fixture
def disk(tmp_path):
    script = 'mount -t tmpfs -o size=64m small "$0" && echo mounted && exec cat'
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("cannot mount a file system")
        yield SmallDisk(tmp_path, holder)


def test_a_disk_that_is_too_small(tunescan, configs, unbroken, disk):
    run = ("run", configs["small"], "-o", disk.archive)
    tunescan(*run, launcher=disk.launcher)
    larger = ("--force", "--set=scan.k={from=2, to=3, count=1000000}")
    assert "cases would fit" in tunescan(*run, *larger, launcher=disk.launcher, status=2).stderr
    disk.fill()
    assert "No space left" in tunescan(*run, "--force", launcher=disk.launcher, status=1).stderr
    assert_same_data(disk.seen / "long.h5", unbroken("small"))
    assert sorted(path.name for path in disk.seen.iterdir()) == ["ballast", "long.h5"]


@pytest.mark.parametrize("reserved", [True, False])
def test_a_disk_that_fills_up_in_mid_run(tunescan, configs, unbroken, disk, reserved):
    run = ("run", configs["long"], "-o", disk.archive, "--resume")
    archive = disk.seen / "long.h5"
    process = tunescan.start(*run, "--threads=1", launcher=disk.launcher)
    wait_for_cases(process, archive)
    process.send_signal(signal.SIGSTOP)
    if not reserved:  # as on a file system that copies on write
        with h5py.File(archive, locking=False) as file:
            tune = file["order_21/tune"].id
            end = tune.get_offset() + tune.get_storage_size()
        subprocess.run(
            ["fallocate", "--punch-hole", f"--offset={end - 12288}", "--length=12288", archive], check=True
        )
    disk.fill()
    process.send_signal(signal.SIGCONT)
    log = process.communicate()[1]
    assert process.returncode == (0 if reserved else 1), log
    if not reserved:
        assert "No space left" in log
        # The hole has the tunes of 140 cases, and a batch before it may reach into it.
        assert assert_done_cases_whole(archive, unbroken("long"))[:, :-200].all()
        (disk.seen / "ballast").unlink()
        tunescan(*run, launcher=disk.launcher)
    assert_same_data(archive, unbroken("long"))


def test_an_unfinished_archive_says_so(tunescan, unbroken, running, archive):
    running.terminate()
    running.wait()
    pending = done_count(unbroken("long")) - done_count(archive)
    assert int(summary(tunescan("show", archive).stdout)["pending"]) == pending
