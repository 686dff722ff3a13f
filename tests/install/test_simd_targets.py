"""Spack and others add -march to every file. Each SIMD target must stay what its name says."""

import json
import platform
import shlex
import subprocess

import pytest


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 has several targets")
@pytest.mark.parametrize("processor", ["haswell", "skylake-avx512", "icelake-server"])
def test_march_changes_no_target(tunescan, processor):
    units = json.loads((tunescan.path.parent / "compile_commands.json").read_text())
    unit = next(unit for unit in units if unit["file"].endswith("kernels/simd_kernels.cpp"))
    words = shlex.split(unit["command"])
    check = """
        #include "kernels/highway_targets.hpp"
        static_assert(HWY_TARGETS == (HWY_SCALAR | HWY_AVX2 | HWY_AVX3));
        static_assert(HWY_STATIC_TARGET == HWY_SCALAR);
    """
    command = [*words[: words.index("-o")], f"-march={processor}", "-fsyntax-only", "-xc++", "-"]
    subprocess.run(command, input=check, text=True, cwd=unit["directory"], check=True)
