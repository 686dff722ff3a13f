"""A user's CMake project gets the library, installed or fetched."""

import csv
import shutil
import subprocess

import pytest

FETCHING = """
cmake_minimum_required(VERSION 3.22)
project(mine LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(tunescan SOURCE_DIR "${CHECKOUT}")
FetchContent_MakeAvailable(tunescan)
add_executable(tunes "${CHECKOUT}/docs/examples/tunes.cpp")
target_link_libraries(tunes PRIVATE tunescan::tunescan)
add_library(compiled OBJECT "${CHECKOUT}/docs/examples/tunes.cpp")
foreach(need INCLUDE_DIRECTORIES COMPILE_FEATURES)
  set_property(TARGET compiled PROPERTY ${need} $<TARGET_PROPERTY:tunescan::tunescan,INTERFACE_${need}>)
endforeach()
if(TARGET tunescan OR TARGET test_library OR TARGET tunescan-bench OR CMAKE_BUILD_TYPE OR CMAKE_CXX_STANDARD)
  message(FATAL_ERROR "tunescan brought more than its library")
endif()
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_examples_build_against_an_installed_package(tunescan, source, tmp_path):
    run("cmake", "--install", tunescan.path.parent, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    project = shutil.copytree(source / "docs/examples", tmp_path / "project")
    build = project / "build"
    flags = "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Wpedantic -Werror"
    run("cmake", "-S", project, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}", flags)
    run("cmake", "--build", build)
    assert str(prefix) in run("ldd", build / "tunes")

    status, *terms, _ = run(build / "tunes").splitlines()
    assert status == "status ok"
    with open(source / "tests/data/reference/henon_2d.csv") as file:
        reference = {2 * int(row["power_r1_squared"]): float(row["value"]) for row in csv.DictReader(file)}
    tune = {int(power): float(value) for value, power in map(str.split, terms)}
    assert tune == pytest.approx({power: reference[power] for power in (0, 2, 4, 6)}, rel=1e-12)

    scanned = run(build / "scan", source / "configs/paper.toml", "scan.k=[0.5, 2, 3]", cwd=tmp_path)
    assert scanned == "2 ok\n1 no_fixed_point\nin paper.h5\n"
    assert "1.9492420" in tunescan("show", "paper.h5", "--where", "k=2").stdout


def test_the_library_exports_nothing_of_the_engine(tunescan):
    names = run("nm", "-DC", "--defined-only", tunescan.path.parent / "library/libtunescan.so")
    assert "tunescan::normal_form(" in names
    assert [line for line in names.splitlines() if "engine::" in line or "da::" in line] == []


def test_a_project_that_fetches_it_configures_and_compiles(source, tmp_path):
    """It stops short of linking, which would build the whole engine a second time."""
    (tmp_path / "CMakeLists.txt").write_text(FETCHING)
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCHECKOUT={source}")
    run("cmake", "--build", tmp_path / "build", "--target", "compiled")
