"""Outputs that are links, streams or private files, and standard streams that are closed."""

import os
import stat
import struct
import subprocess

import pytest
from archives import assert_same_data, wait_for_cases


def shell(redirections):
    return ["sh", "-c", f'exec "$0" "$@" {redirections}']


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("closed", ["<&- 2>&-", "2>&-", ">&-", "<&- >&-", ">&- 2>&-", "<&- >&- 2>&-"])
def test_closed_streams_never_become_the_archive(tunescan, configs, unbroken, tmp_path, closed):
    tunescan("run", configs["small"], "--shard=0/2", "-o", "half.h5", launcher=shell(closed))
    tunescan("merge", "half.h5", "--partial", "-o", "small.h5", launcher=shell(closed))
    tunescan("run", configs["small"], "--resume", launcher=shell(closed))
    assert_same_data(tmp_path / "small.h5", unbroken("small"))


def test_no_file_takes_a_closed_descriptor(tunescan, configs, tmp_path):
    process = tunescan.start("run", configs["long"], "--threads=1", launcher=shell("<&- >&- 2>&-"))
    wait_for_cases(process, tmp_path / "long.h5")
    assert {os.readlink(f"/proc/{process.pid}/fd/{number}") for number in range(3)} == {"/dev/null"}


def test_a_result_that_cannot_be_printed_is_a_failure(tunescan, unbroken):
    log = tunescan("export", unbroken("small"), launcher=shell(">&-"), status=1).stderr
    assert "cannot write to the standard output" in log


@pytest.mark.parametrize("command", ["run", "merge", "export"])
def test_links_to_a_file_that_is_not_there_yet(tunescan, configs, unbroken, tmp_path, command):
    (tmp_path / "scratch").mkdir()
    (tmp_path / "out").symlink_to("scratch/next")
    (tmp_path / "scratch/next").symlink_to("real")
    arguments = (command, configs["small"] if command == "run" else unbroken("small"))
    for force in ((), ("--force",)):
        tunescan(*arguments, "-o", "out", *force)
        assert (tmp_path / "out").is_symlink() and (tmp_path / "scratch/next").is_symlink()
        assert (tmp_path / "scratch/real").stat().st_size > 0
    for target, cause in (("absent/real", "there is no folder"), ("bad", "symbolic links")):
        (tmp_path / "bad").symlink_to(target)
        assert cause in tunescan(*arguments, "-o", "bad", status=2).stderr
        (tmp_path / "bad").unlink()


@pytest.mark.parametrize("permissions", [0o600, 0o660, 0o666])
def test_a_replaced_file_keeps_its_access(tunescan, configs, tmp_path, permissions):
    archive, table = tmp_path / "small.h5", tmp_path / "tunes.csv"
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    for path in (archive, table):
        path.touch()
        path.chmod(permissions)
        os.chown(path, *owner)
    for path, *command in [
        (archive, "run", configs["small"], "--force"),
        (archive, "run", configs["small"], "--resume", "--set=output.compress=true"),
        (archive, "merge", archive, "--compress", "--force", "-o", archive),
        (table, "export", archive, "--force", "-o", table),
    ]:
        before = path.stat()
        tunescan(*command)
        after = path.stat()
        assert after.st_ino != before.st_ino
        assert (mode(path), after.st_uid, after.st_gid) == (permissions, *owner)


def test_a_replaced_file_keeps_its_access_list(tunescan, configs, tmp_path):
    archive, name, nobody = tmp_path / "small.h5", "system.posix_acl_access", 2**32 - 1
    # The owner writes, user 1234 reads, and the group does not, although the mode then says 640.
    entries = [(1, 6, nobody), (2, 4, 1234), (4, 0, nobody), (16, 4, nobody), (32, 0, nobody)]
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
    archive.touch()
    try:
        os.setxattr(archive, name, access)
    except OSError:
        pytest.skip("this file system has no access lists")
    tunescan("run", configs["small"], "--force", "--set=output.compress=true")
    assert os.getxattr(archive, name) == access


def test_a_merged_copy_is_as_private_as_its_shards(tunescan, configs, tmp_path):
    tunescan("run", configs["small"], umask=0o027)
    assert mode(tmp_path / "small.h5") == 0o640
    (tmp_path / "small.h5").chmod(0o400)
    tunescan("merge", "small.h5", "--compress", "-o", "copy.h5", umask=0o022)
    assert mode(tmp_path / "copy.h5") == 0o600
    tunescan("merge", "small.h5", "--compress", "--force", "-o", "small.h5")
    assert mode(tmp_path / "small.h5") == 0o400


@pytest.mark.parametrize(
    "command", [("export",), ("track", "--where=k=2,time=1,order=7", "--turns=64", "--radius=0.01")]
)
def test_streams_are_written_in_place(tunescan, unbroken, tmp_path, command):
    command = (*command, unbroken("small"), "-o")
    expected = tunescan(*command, "-").stdout
    assert expected.count("\n") > 2
    assert tunescan(*command, "/dev/stdout").stdout == expected
    assert tunescan(*command, "/dev/stderr").stderr == expected
    assert "No space left" in tunescan(*command, "/dev/full", status=1).stderr

    for name, number in (("/dev/stdout", 1), ("/dev/fd/5", 5)):
        (tmp_path / "log").write_text("before\n")
        tunescan(*command, name, launcher=shell(f"{number}>>log"))
        assert (tmp_path / "log").read_text() == "before\n" + expected

    os.mkfifo(tmp_path / "pipe")
    process = tunescan.start(*command, "pipe")
    assert subprocess.check_output(["cat", tmp_path / "pipe"], text=True, timeout=60) == expected
    assert process.wait() == 0


def test_an_archive_cannot_be_a_stream(tunescan, configs):
    assert "not a regular file" in tunescan("run", configs["small"], "-o", "/dev/stdout", status=2).stderr
