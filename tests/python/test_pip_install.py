"""The two ways to install the package: without a compiler, and as a wheel with the engine."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PIP = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile")
# What every Linux has, and a wheel therefore leaves out.
SYSTEM_LIBRARY = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|z|util|resolv|pthread|gcc_s|stdc\+\+))\.so")


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("scheme", "machine"),
    [("", {"CC": "no-cc", "CXX": "no-c++"}), ("git+file://", {"PATH": "tools"})],
    ids=["checkout, no compiler", "git URL, no CMake either"],
)
def test_without_a_compiler_the_package_reads_and_draws(scheme, machine, source, governors, tmp_path):
    if scheme and not (source / ".git").exists():
        pytest.skip("the source is not a git checkout")
    (tmp_path / "tools").mkdir()
    for tool in ("git", "git-upload-pack"):
        (tmp_path / "tools" / tool).symlink_to(shutil.which(tool))
    machine = {name: str(tmp_path / value) for name, value in machine.items()}
    site = tmp_path / "site"
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--target", site)
    output_of(sys.executable, *PIP, *offline, f"{scheme}{source}", env=os.environ | machine)
    assert sorted(path.name for path in (site / "bin").iterdir()) == ["tunescan-plot"]
    assert (site / "tunescan/py.typed").exists()

    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    output_of(site / "bin/tunescan-plot", governors, "growth", **options)
    assert (tmp_path / "paper_growth.png").exists()
    with pytest.raises(AssertionError, match="ImportError: this tunescan only reads and plots"):
        output_of(sys.executable, "-c", "import tunescan; tunescan.run('a.toml')", **options)


def test_an_engine_that_is_demanded_must_build(source, tmp_path):
    machine = {"CC": "no-cc", "CXX": "no-c++", "TUNESCAN_ENGINE": "1"}
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--target", tmp_path)
    with pytest.raises(AssertionError, match="no-cc"):
        output_of(sys.executable, *PIP, *offline, source, env=os.environ | machine)


SESSION = """
import ctypes, glob, sys
if sys.argv[1] == "engine":
    ctypes.CDLL(*glob.glob(sys.prefix + "/lib/*/site-packages/tunescan/_engine.*.so"))
import h5py, numpy as np, tunescan
with h5py.File("own.h5", "w") as own, h5py.File("governor.h5") as command:
    own["before"] = [1]
    archive = tunescan.run("governor.toml", "python.h5", overrides="output.compress=true", force=True)
    own["after"] = archive.read("tune")
    solved = tunescan.Study("governor.toml").solve(k=archive.axes["k"], time=1)["tune"]
    assert np.array_equal(own["after"], command["order_5/tune"])
    assert np.array_equal(solved, archive.read("tune", time=1))
print(*{line.split()[-1] for line in open("/proc/self/maps") if "libhdf5" in line})
"""


def test_the_wheel_works_alone(with_engine, tunescan, source, tmp_path):
    if os.environ.get("TUNESCAN_CONDA"):
        pytest.skip("a wheel needs a build on the system's C++ library")
    build = tunescan.path.parent
    wheel = output_of(source / "scripts/wheel.sh", tmp_path, env=os.environ | {"TUNESCAN_BUILD": str(build)})
    assert "manylinux" in wheel
    home = tmp_path / "venv"
    output_of(sys.executable, "-m", "venv", "--without-pip", home)
    output_of(sys.executable, *PIP[:2], "--python", home / "bin/python", *PIP[2:], wheel.strip())

    # The loader looks here first, and fails on an empty file. That hides the libraries of the build.
    hidden = tmp_path / "hidden"
    hidden.mkdir()
    for name in re.findall(r"(\S+) => ", output_of("ldd", tunescan.path)):
        if not SYSTEM_LIBRARY.match(name) and not re.match(r"lib(ffi|ssl|crypto)\.", name):  # Python's own
            (hidden / name).touch()
    bare = {"cwd": tmp_path, "env": {"LD_LIBRARY_PATH": str(hidden), "HOME": str(tmp_path), "PATH": ""}}
    with pytest.raises(AssertionError, match="file too short"):
        output_of(tunescan.path, "--version", **bare)
    for binary in home.glob("lib/*/site-packages/tunescan/**/*"):
        if binary.suffix == ".so" or binary.parent.name == "bin":
            for name, path in re.findall(r"(\S+) => (\S+)", output_of("ldd", binary)):
                assert SYSTEM_LIBRARY.match(name) or Path(path).is_relative_to(home), (binary, name, path)

    command = home / "bin/tunescan"
    assert "MPI: no" in output_of(command, "--version", **bare)
    text = output_of(command, "example", "governor", **bare)
    (tmp_path / "governor.toml").write_text(
        text.replace("[3, 11, 21]", "5").replace("count = 180", "count = 9")
    )
    output_of(command, "run", "governor.toml", **bare)
    for first in ("h5py", "engine"):
        loaded = output_of(home / "bin/python", "-c", SESSION, first, **bare).split()
        assert {Path(path).parent.name for path in loaded} == {"h5py.libs", "tunescan.libs"}
    output_of(home / "bin/tunescan-plot", "python.h5", "orbits", **bare)
    assert (tmp_path / "python_orbits.png").exists()
