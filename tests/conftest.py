"""Fixtures for every test that runs the program."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("TUNESCAN_BUILD", SOURCE / "build")).resolve() / "tunescan"
# The build's copy of the Python package also has the engine.
PACKAGES = PROGRAM.with_name("python") if PROGRAM.with_name("python").exists() else SOURCE / "scripts"
sys.path.insert(0, str(PACKAGES))


class Program:
    """Runs tunescan in one folder. `launcher` is a command to put before it, such as mpirun."""

    path = PROGRAM

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def start(self, *arguments, launcher=(), env=None, **options):
        process = subprocess.Popen(
            [str(word) for word in (*launcher, self.path, *arguments)],
            cwd=self.folder,
            env=os.environ | (env or {}),
            encoding="utf-8",
            **{"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options,
        )
        self.started.append(process)
        return process

    def __call__(self, *arguments, status=0, **options):
        """Waits for it, checks its exit status, and returns what has its `stdout` and `stderr`."""
        process = self.start(*arguments, **options)
        stdout, stderr = process.communicate(timeout=600)
        assert process.returncode in (status if isinstance(status, tuple) else (status,)), stderr
        return subprocess.CompletedProcess(process.args, status, stdout, stderr)

    def close(self):
        for process in self.started:
            with process:
                process.terminate()  # which lets a launcher end what it has started
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(10)
                process.kill()


@pytest.fixture(scope="session")
def source():
    """The root of the checkout."""
    return SOURCE


@pytest.fixture(scope="session")
def packages():
    """For the PYTHONPATH of a process that imports tunescan."""
    return PACKAGES


@pytest.fixture(scope="session")
def with_engine():
    if "TUNESCAN_SANITIZE:BOOL=ON" in PROGRAM.with_name("CMakeCache.txt").read_text():
        pytest.skip("Python cannot load a sanitized engine")


@pytest.fixture
def tunescan(tmp_path):
    """tunescan("run", "a.toml", status=0), in the test's own tmp_path."""
    with contextlib.closing(Program(tmp_path)) as program:
        yield program


@pytest.fixture(scope="session")
def archive_of(tmp_path_factory):
    """archive_of("governor", "scan.k=2"): the archive of a study in configs/, with overrides, made once.

    The first argument may also be the path of a config. Tests share the file, so they must not change it.
    """
    made = {}

    def archive(config, *overrides):
        if (config, overrides) not in made:
            path = config if isinstance(config, Path) else SOURCE / "configs" / f"{config}.toml"
            output = tmp_path_factory.mktemp("archive") / f"{path.stem}.h5"
            with contextlib.closing(Program(output.parent)) as program:
                program("run", path, "-o", output, *(f"--set={override}" for override in overrides))
            made[config, overrides] = output
        return made[config, overrides]

    return archive
