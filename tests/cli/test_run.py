"""run, check, example, --help and --version."""

import contextlib
import os
import pty
import re
import shlex
import shutil

import h5py
import numpy as np
import pytest
from archives import assert_same_data, contents, summary


def test_the_summary_counts_what_the_archive_holds(tunescan, configs, tmp_path):
    result = tunescan("run", configs["mixed"])
    lines = summary(result.stdout)
    data = contents(tmp_path / "mixed.h5")
    statuses = np.concatenate([data["order_3/status"], data["order_13/status"]])
    redone = data["order_3/double_double"].sum() + data["order_13/double_double"].sum()
    assert lines["Cases"] == "606"
    assert 500 < int(lines["ok"]) == (statuses == 1).sum() < 606
    assert redone > 0 and lines["Precision"] == f"{redone} cases redone in double-double"
    assert re.fullmatch(r"([-\d]{10} [:\d]{8} info: [^\r\x1b]*\n)+", result.stderr)


def test_the_summary_names_resonances(tunescan, configs):
    text = tunescan("run", configs["resonant"]).stdout
    assert "3 Q1 (order 3) in 1 case" in text and "4 Q1 (order 4) in 1 case" in text


def test_a_run_without_any_result_fails(tunescan, configs):
    result = tunescan("run", configs["small"], "--set=system.fixed_point=[0, 0]", status=1)
    assert summary(result.stdout)["unstable"] == "12"
    assert "no case gave a result" in result.stderr


def test_a_terminal_gets_a_progress_bar(tunescan, configs):
    screen, terminal = pty.openpty()
    process = tunescan.start("run", configs["long"], "--threads=1", stderr=terminal)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as file:
        while b" left" not in shown:
            shown += file.read(1000)
    process.terminate()
    assert re.search(rb"\r\[#*\.+\] \d+% \d+/\d+, [\d.]+ cases/s, .* left", shown)


def test_quiet(tunescan, configs):
    assert tunescan("run", configs["small"], "--quiet").stderr == ""


def test_an_archive_is_replaced_only_by_force(tunescan, configs, unbroken, tmp_path):
    archive = shutil.copy(unbroken("resonant"), tmp_path / "small.h5")
    assert "--force" in tunescan("run", configs["small"], status=2).stderr
    assert "different study" in tunescan("run", configs["small"], "--resume", status=2).stderr
    tunescan("run", configs["small"], "--force", "--set=scan.order=0", status=2)
    tunescan("run", configs["small"], "--force", launcher=["prlimit", "--fsize=20000"], status=2)
    assert archive.read_bytes() == unbroken("resonant").read_bytes()
    tunescan("run", configs["small"], "--force")
    assert_same_data(archive, unbroken("small"))


def test_a_changed_comment_is_the_same_study(tunescan, configs, tmp_path):
    tunescan("run", configs["small"], "--resume")
    (tmp_path / "small.toml").write_text("# a remark\n" + configs["small"].read_text().replace(" = ", "="))
    assert "12 of 12 cases are done" in tunescan("run", "small.toml", "--resume").stderr


def test_the_archive_keeps_the_config_with_its_overrides(tunescan, configs, tmp_path):
    tunescan("run", configs["small"], "--set", "scan.k=3", "--simd=portable")
    (tmp_path / "again.toml").write_text(tunescan("show", "small.h5", "--config").stdout)
    tunescan("run", "again.toml", env={"TUNESCAN_SIMD": "portable"})
    assert_same_data(tmp_path / "again.h5", tmp_path / "small.h5")
    with h5py.File(tmp_path / "again.h5") as file:
        assert file.attrs["simd_target"] == "portable"
        assert list(file["order_3/k"]) == [3]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--force --resume", "exclude each other"),
        ("--shard 3/3", "I from 0 to N - 1"),
        ("--shard 1", "expected I/N"),
        ("--threads 0", "from 1 to"),
        ("--simd neon", "portable"),
        ("--set scan.ordr=3", "did you mean 'order'"),
        ("-o nowhere/a.h5", "there is no folder"),
        ("-o . --force", "not a regular file"),
        ("-o small.toml --force", "place of its config"),
        ("--frce", "--frce"),
    ],
)
def test_bad_usage(tunescan, configs, tmp_path, options, cause):
    config = shutil.copy(configs["small"], tmp_path / "small.toml")
    result = tunescan("run", config, *options.split(), status=2)
    assert cause in result.stderr and result.stdout == ""
    assert list(tmp_path.iterdir()) == [config]


def test_check_foretells_the_run(tunescan, configs, unbroken, tmp_path):
    text = tunescan("check", configs["mixed"]).stdout
    assert summary(text)["Cases"] == "606" and "Memory" in text
    megabytes = float(re.search(r"Archive size +([\d.]+) MB", text)[1])
    assert megabytes * 1e6 == pytest.approx(unbroken("mixed").stat().st_size, rel=0.03)
    assert list(tmp_path.iterdir()) == []


SIX_VARIABLES = """
[system]
variables = ["x", "a", "y", "b", "z", "c"]
hamiltonian = "a^2 + b^2 + c^2 + x^2 + 2*y^2 + 3*z^2 + k*x*y*z"
[scan]
k = 1
order = 3
"""


@pytest.mark.parametrize("command", ["check", "run"])
@pytest.mark.parametrize(
    "settings",
    [
        ["order=1000"],
        ["order=55"],
        ["k={from=1, to=2, count=1e18}"],
        ["k={from=1, to=2, count=1e9}", "order=12"],
    ],
)
def test_a_study_past_the_limits_is_told_what_would_fit(tunescan, tmp_path, command, settings):
    (tmp_path / "a.toml").write_text(SIX_VARIABLES)
    options = [f"--set=scan.{setting}" for setting in settings]
    log = tunescan(command, "a.toml", *options, env={"SLURM_MEM_PER_NODE": "8000"}, status=2).stderr
    assert "would fit" in log
    assert list(tmp_path.iterdir()) == [tmp_path / "a.toml"]


def test_memory_does_not_grow_with_the_grid(tunescan, configs):
    def peak_kilobytes(count):
        grid = f"--set=scan.time={{from=1, to=2, count={count}}}"
        options = ("--set=scan.order=3", "--set=output.store=['tune']", "--threads=2", "--force")
        # The sanitizer would hold on to freed memory.
        env = {"ASAN_OPTIONS": "quarantine_size_mb=0"}
        process = tunescan.start("run", configs["small"], grid, *options, env=env)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return usage.ru_maxrss

    assert peak_kilobytes(200_000) < peak_kilobytes(20_000) + 40_000


def test_the_thread_count_follows_the_allowance(tunescan, configs):
    pinned = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))]
    assert "on 1 thread\n" in tunescan("check", configs["small"], launcher=pinned).stdout
    assert "on 1 thread\n" in tunescan("check", configs["small"], env={"SLURM_CPUS_PER_TASK": "1"}).stdout


def test_every_example_stands_alone(tunescan, source, tmp_path):
    names = [line.split()[0] for line in tunescan("example").stdout.splitlines()]
    assert sorted(names) == sorted(path.stem for path in (source / "configs").glob("*.toml"))
    for name in names:
        text = tunescan("example", name).stdout
        assert text == (source / "configs" / f"{name}.toml").read_text()
        (tmp_path / "a.toml").write_text(text)
        tunescan("check", "a.toml")
    assert "did you mean 'governor'" in tunescan("example", "govenor", status=2).stderr


def test_the_examples_in_the_help_work(tunescan, tmp_path):
    (tmp_path / "governor.toml").write_text(tunescan("example", "governor").stdout)
    (tmp_path / "paper.toml").write_text(tunescan("example", "paper").stdout)
    for name in ("ring", "lattice"):
        (tmp_path / f"{name}.toml").write_text(tunescan("example", name).stdout)
        tunescan("run", f"{name}.toml")
    tried = 0
    for command in ("check", "explain", "run", "show", "export", "track"):
        for line in tunescan(command, "--help").stdout.partition("Examples:")[2].splitlines():
            if line.startswith("  tunescan "):
                tunescan(*shlex.split(line)[1:])
                tried += 1
    assert tried >= 10


def test_version_and_unknown_commands(tunescan):
    version = tunescan("--version").stdout
    assert re.match(r"tunescan \d+\.\d+\.\d+\ncommit: \S+\nSIMD target: (portable|avx2|avx512) ", version)
    assert "did you mean 'show'" in tunescan("shw", status=2).stderr
    assert "Examples:" in tunescan(status=2).stderr
