"""scripts/setup.sh on a machine whose apt-get, conda, sudo and id are stand-ins."""

import shutil
import subprocess

import pytest

TOOLS = (
    "cat",
    "cksum",
    "cut",
    "dirname",
    "env",
    "grep",
    "mkdir",
    "nproc",
    "readlink",
    "rm",
    "sed",
    "touch",
    "true",
)


class Machine:
    def __init__(self, folder, script):
        self.folder = folder
        self.script = script
        self.log = folder / "log"
        self.log.touch()
        for tool in ("bash", *TOOLS):
            (folder / tool).symlink_to(shutil.which(tool))
        self.add("id", "echo 1000")
        self.add("shellcheck", "")

    def add(self, command, body):
        (self.folder / command).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / command).chmod(0o755)

    def add_apt(self, status=0):
        self.add("apt-get", f'echo "${{THROUGH_SUDO:-direct}} $*" >>{self.log}; exit {status}')

    def add_conda(self, command):
        """It makes an environment with a cmake, which in turn makes a program."""
        self.add("new-program", f'echo "tunescan $*" >>{self.log}')
        self.add(
            "new-cmake",
            f"""echo "cmake $CXX $*" >>{self.log}
            [ "$1" = -S ] || exit 0
            mkdir -p "$4"; echo "CMAKE_CXX_COMPILER:FILEPATH=$CXX" >"$4/CMakeCache.txt"; touch "$4/Makefile"
            {shutil.which("cp")} {self.folder}/new-program "$4/tunescan"
            """,
        )
        self.add(
            command,
            f"""echo "{command} $*" >>{self.log}
            mkdir -p "$5/bin"; {shutil.which("cp")} {self.folder}/new-cmake "$5/bin/cmake"
            """,
        )

    def run_study(self, **variables):
        """The calls that scripts/run.sh makes."""
        self.log.write_text("")
        environment = {"PATH": str(self.folder)} | variables
        subprocess.run(
            [self.script.with_name("run.sh"), "a.toml"], env=environment, stdin=subprocess.DEVNULL, check=True
        )
        return self.log.read_text().splitlines()

    def set_up(self, group="lint", **variables):
        environment = {"PATH": str(self.folder)} | variables
        return subprocess.run(
            [self.script, group], env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )

    def last_call(self):
        return self.log.read_text().splitlines()[-1].split()


@pytest.fixture
def machine(tmp_path, source):
    checkout = tmp_path / "my checkout"
    shutil.copytree(source / "scripts", checkout / "scripts")
    shutil.copy(source / "environment.yml", checkout)
    return Machine(tmp_path, checkout / "scripts/setup.sh")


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


@pytest.mark.parametrize(("conda", "apt"), [("micromamba", None), ("mamba", 0), ("conda", 100)])
def test_without_apt_or_rights_conda_supplies_the_build(machine, conda, apt):
    machine.add_conda(conda)
    if apt is not None:
        machine.add_apt(apt)
        machine.add("id", f"echo {0 if apt else 1000}")
    *_, install, configure, build, run = machine.run_study()
    assert install.startswith(f"{conda} create ")
    assert " --override-channels --channel conda-forge clangxx " in install
    assert " tomlplusplus>=3.3 " in install and "#" not in install
    assert configure.startswith(f"cmake {machine.script.parents[1]}/.conda/bin/clang++ -S")
    assert run == "tunescan run a.toml"

    machine.add_apt()
    machine.add("id", "echo 0")
    assert machine.run_study() == [
        build,
        run,
    ]  # the folder keeps its toolchain, and nothing is installed again


def test_conda_is_found_behind_its_shell_function(machine):
    machine.add_conda("hidden")
    assert machine.run_study(CONDA_EXE=str(machine.folder / "hidden"))[0].startswith("hidden create ")


def test_a_build_folder_of_another_toolchain_is_configured_afresh(machine):
    machine.add_conda("mamba")
    build = machine.script.parents[1] / "build"
    build.mkdir()
    (build / "CMakeCache.txt").write_text("CMAKE_CXX_COMPILER:FILEPATH=/usr/bin/c++")
    (build / "Makefile").touch()
    assert "-DCMAKE_UNITY_BUILD=ON" in machine.run_study()[1]


def test_a_failed_conda_install_is_tried_again(machine):
    machine.add("conda", "exit 1")
    done = machine.set_up("build")
    assert done.returncode == 1 and "could not install them" in done.stderr
    machine.add_conda("conda")
    assert machine.run_study()[0].startswith("conda create ")
