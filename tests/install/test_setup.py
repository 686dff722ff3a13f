"""scripts/setup.sh on a machine whose apt-get, sudo and id are stand-ins."""

import shutil
import subprocess

import pytest


class Machine:
    def __init__(self, folder, script):
        self.folder = folder
        self.script = script
        self.log = folder / "log"
        self.log.touch()
        for tool in ("bash", "cat", "dirname", "env", "grep", "nproc", "readlink", "true"):
            (folder / tool).symlink_to(shutil.which(tool))
        self.add("id", "echo 1000")
        self.add("shellcheck", "")

    def add(self, command, body):
        (self.folder / command).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / command).chmod(0o755)

    def add_apt(self, status=0):
        self.add("apt-get", f'echo "${{THROUGH_SUDO:-direct}} $*" >>{self.log}; exit {status}')

    def set_up(self, group="lint", **variables):
        environment = {"PATH": str(self.folder)} | variables
        return subprocess.run(
            [self.script, group], env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )

    def last_call(self):
        return self.log.read_text().splitlines()[-1].split()


@pytest.fixture
def machine(tmp_path, source):
    return Machine(tmp_path, source / "scripts/setup.sh")


@pytest.mark.parametrize(("user", "way"), [(0, "direct"), (1000, "sudo")])
def test_only_what_is_missing_is_installed_and_sudo_only_when_needed(machine, user, way):
    machine.add_apt()
    machine.add("id", f"echo {user}")
    machine.add("sudo", '[ "$1" = -n ] && shift; THROUGH_SUDO=sudo "$@"')
    assert machine.set_up().returncode == 0
    call = machine.last_call()
    assert call[0] == way
    assert call[-3:] == ["--no-install-recommends", "clang-format-14", "clang-tidy-14"]


def test_nothing_is_called_when_nothing_is_missing(machine):
    machine.add_apt()
    machine.add("sudo", f"echo sudo >>{machine.log}")
    machine.add("clang-format-14", "")
    machine.add("clang-tidy-14", "")
    assert machine.set_up().returncode == 0
    assert machine.log.read_text() == ""


@pytest.mark.parametrize(
    ("apt", "sudo", "reason"),
    [
        (None, None, "no apt-get"),
        (0, None, "needs rights"),
        (0, "exit 1", "needs rights"),
        (100, '[ "$1" = -n ] || "$@"', "could not install"),
    ],
)
def test_what_cannot_be_installed_is_listed(machine, apt, sudo, reason):
    if apt is not None:
        machine.add_apt(apt)
    if sudo:
        machine.add("sudo", sudo)
    done = machine.set_up()
    assert done.returncode == 1
    assert reason in done.stderr
    assert "apt-get install clang-format-14 clang-tidy-14\n" in done.stderr
    assert machine.set_up(TUNESCAN_SKIP_SETUP="1").returncode == 0


def test_libraries_under_a_prefix_are_not_missing(machine, tmp_path):
    machine.add("c++", f'exec {shutil.which("c++")} -nostdinc "$@"')
    header = tmp_path / "module/include/hwy/highway.h"
    header.parent.mkdir(parents=True)
    header.touch()
    assert "libhwy-dev" in machine.set_up("build").stderr
    listed = machine.set_up("build", CMAKE_PREFIX_PATH=f"/absent:{tmp_path}/module").stderr
    assert "libtbb-dev" in listed
    assert "libhwy-dev" not in listed
