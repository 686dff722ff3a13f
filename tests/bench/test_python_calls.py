import os
import re
import subprocess
import sys


def test_the_calls_are_checked_and_become_a_table(with_engine, source, packages, tunescan, tmp_path):
    command = [sys.executable, source / "bench/python_calls.py", "--build", tunescan.path.parent]
    environment = os.environ | {"PYTHONPATH": str(packages)}
    done = subprocess.run(
        [*command, "--cases=16", "--repeats=1"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    ratios = re.findall(r"\| [\d.]+ (× `tunescan run`|baseline products) \|", done.stdout)
    assert ratios == 2 * ["× `tunescan run`"] + 2 * ["baseline products"]
    assert list(tmp_path.iterdir()) == []
