"""What scripts/slurm.sh asks of sbatch, which is a stand-in here."""

import os
import subprocess

import pytest

SBATCH = """#!/bin/sh
echo "${SBATCH_ARRAY_INX:+SBATCH_ARRAY_INX} $*" >>calls
echo "$ANSWER"
"""


@pytest.fixture
def submit(source, tunescan, configs, tmp_path):
    """Returns the output, and the words of each call."""
    (tmp_path / "sbatch").write_text(SBATCH)
    (tmp_path / "sbatch").chmod(0o755)

    def run(*options, **variables):
        env = os.environ | {
            "PATH": f"{tmp_path}:{os.environ['PATH']}",
            "TUNESCAN": str(tunescan.path),
            "ANSWER": "7",
        }
        command = [source / "scripts/slurm.sh", configs["small"], "4", "--", *options]
        output = subprocess.check_output(command, cwd=tmp_path, env=env | variables, text=True)
        return output, *(line.split() for line in (tmp_path / "calls").read_text().splitlines())

    return run


@pytest.mark.parametrize(
    "choice", ["-a 1,3", "-a1,3", "--array 1,3", "--array=1,3", "--arr=1,3", "-Ha 1,3", "-vHa1,3"]
)
def test_the_merge_is_never_an_array(submit, choice):
    _, array, merge = submit("--mem", "1G", *choice.split(), "-J", "-all", SBATCH_ARRAY_INX="1,3")
    assert "1,3" in [word for word in array if word.startswith(("-a", "--ar")) and word != "-all"][-1]
    assert not [word for word in merge if "1,3" in word or "array" in word.lower() and "/" not in word]
    for call in (array, merge):
        assert "--mem 1G" in " ".join(call) and "-J -all" in " ".join(call)
        assert ("-H" in call) == ("H" in choice)


def test_the_merge_goes_to_the_cluster_that_took_the_shards(submit):
    output, _, merge = submit("--clusters=east,west", ANSWER="7;west")
    assert [word for word in merge if word.startswith("--clusters")][-1] == "--clusters=west"
    assert "--dependency=afterany:7" in merge
    assert "shards: job 7 on cluster west\n" in output


def test_no_merge_follows_a_trial(submit):
    assert len(submit("--test-only", ANSWER="")) == 2
