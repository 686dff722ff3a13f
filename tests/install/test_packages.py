"""The program works outside the checkout, however it was installed."""

import os
import shutil
import subprocess

import pytest


def output_of(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def pack(build, generator, folder, pattern):
    output_of("cpack", "-G", generator, "-B", folder, cwd=build)
    (package,) = folder.glob(pattern)
    return package


def from_cmake(build, folder):
    output_of("cmake", "--install", build, "--prefix", folder / "prefix")
    return folder / "prefix"


def from_tarball(build, folder):
    package = pack(build, "TGZ", folder, "*.tar.gz")
    output_of("tar", "-xf", package, "-C", folder)
    return folder / package.name.removesuffix(".tar.gz")


def from_deb(build, folder):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("a .deb needs dpkg-dev")
    if os.environ.get("TUNESCAN_CONDA"):
        pytest.skip("a .deb needs a build on Debian's libraries")
    package = pack(build, "DEB", folder, "*.deb")
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert "libhdf5" in depends and "libtbb" in depends
    output_of("dpkg-deb", "--extract", package, folder / "root")
    return folder / "root/usr"


@pytest.mark.parametrize("install", [from_cmake, from_tarball, from_deb])
def test_an_installed_program_runs_its_example(install, tunescan, tmp_path):
    build = tunescan.path.parent
    prefix = install(build, tmp_path)
    tunescan.path = prefix / "bin/tunescan"
    assert str(build) not in output_of("ldd", tunescan.path)
    assert (prefix / "share/doc/tunescan/copyright").read_text().startswith("MIT License")
    (tmp_path / "g.toml").write_text(tunescan("example", "governor").stdout)
    tunescan("run", "g.toml", "--set", "scan.k=2")
    # The small oscillations at k = 2 have the frequency sqrt(3/2).
    assert "1.9492420" in tunescan("show", "governor.h5", "--where", "k=2,time=1,order=3").stdout
