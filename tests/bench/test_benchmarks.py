"""Runs each kind of benchmark once and checks results and reports. No test depends on a time."""

import json
import platform
import re
import subprocess
import sys
from pathlib import Path

import pytest


def run(*command, cwd, status=0, **options):
    done = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def bench(tunescan, tmp_path):
    program = tunescan.path.with_name("tunescan-bench")
    flags = ["--benchmark_min_time=0.0001", "--benchmark_out=run.json"]
    return lambda *arguments, status=0: run(program, *flags, *arguments, cwd=tmp_path, status=status)


@pytest.fixture
def report(source, tmp_path):
    script = source / "bench/report.py"
    return lambda *arguments, status=0: run(sys.executable, script, *arguments, cwd=tmp_path, status=status)


def errors_in(path):
    entries = json.loads(path.read_text())["benchmarks"]
    return {each["name"].replace("/real_time", ""): float(each["label"][len("error=") :]) for each in entries}


def test_a_run_is_right_and_becomes_a_page(bench, report, tmp_path):
    bench("--shape=3,5", "--cases=16", "--benchmark_filter=-order_|6d|normal_form.*double_double")
    errors = errors_in(tmp_path / "run.json")
    assert {"flow/3,5/single", "product/3,5/batch/threads:2", "normal_form/henon/map", "scan/henon"} <= set(
        errors
    )
    for name, error in errors.items():
        limit = 1e-29 if "double_double" in name else 1e-13 if "3,5" in name else 1e-9
        assert 0 < error < limit, name
    assert [path.name for path in tmp_path.iterdir()] == ["run.json"]

    page = tmp_path / "page.md"
    page.write_text("before\n<!-- results -->\nstale\n<!-- end of results -->\nafter\n")
    report("run.json", "--page", page, "--plot", "rates.png")
    assert re.fullmatch(
        r"before\n.*\| compose \(3, 5\) \|.*\(rates.png\).*\nafter\n", page.read_text(), re.DOTALL
    )
    assert "stale" not in page.read_text()
    assert (tmp_path / "rates.png").exists()


def test_ratios_come_from_the_fastest_repetitions(report, tmp_path):
    times = [("product/2,20/batch", 2), ("product/2,20/batch", 1), ("product/2,20/batch", 3)]
    times += [("product/2,20/gtpsa", 12), ("product/2,20/baseline", 10), ("product/2,20/single", 24)]
    times += [("scan/governor", 2000), ("scan/governor/threads:2", 1000)]
    times += [("normal_form/henon/map_double_double", 5)]
    context = {"processor": "p", "num_cpus": 2, "simd": "avx2", "compiler": "c", "peak_gflops": "1"}
    entries = [
        {"run_name": name, "run_type": "iteration", "each": each, "label": "error=0"} for name, each in times
    ]
    (tmp_path / "run.json").write_text(json.dumps({"context": context, "benchmarks": entries}))
    text = report("run.json")
    assert "| product (2, 20) | 1.00 s | 24.0 s | 10.0 s | 12.0 s | 12.0 | 0.500 |" in text
    assert "| 200 baseline products |" in text
    assert "| Governor scan, 2 threads | 2.00 × one thread's speed |" in text
    assert "One 4D Henon case" not in text
    assert "| `normal_form/henon/map_double_double` | 5.00 s |  |  |" in text
    assert "GTPSA is 2.00 times as fast as `product/2,20/single`" in text


def test_the_grid_names_its_losses_and_leaves_other_blocks_alone(bench, report, tmp_path):
    names = bench("--grid", "--benchmark_list_tests", "--benchmark_filter=^grid")
    assert all(f"grid/{shape}/complex_single" in names for shape in ("1,2", "1,20", "5,20", "12,2", "12,8"))
    bench("--grid", "--benchmark_filter=^grid/[23],[34]/")
    assert 0 < max(errors_in(tmp_path / "run.json").values()) < 1e-14
    document = json.loads((tmp_path / "run.json").read_text())
    for entry in list(document["benchmarks"]):
        if "/single" in entry["run_name"]:
            factor = 0.5 if "3,4" in entry["run_name"] else 2
            name = entry["run_name"].replace("single", "gtpsa")
            document["benchmarks"].append({**entry, "run_name": name, "each": factor * entry["each"]})
    (tmp_path / "run.json").write_text(json.dumps(document))
    page = tmp_path / "page.md"
    others = "<!-- results -->\nkept\n<!-- end of results -->\n"
    page.write_text("<!-- grid -->\n<!-- end of grid -->\n" + others)
    report("run.json", "--page", page, "--plot", "grid.png")
    assert "| single | 0.50 at (3, 4) | 2.00 | 2.0 at (2, 3) | (3, 4) |" in page.read_text()
    assert page.read_text().endswith("(grid.png)\n<!-- end of grid -->\n" + others)
    assert (tmp_path / "grid.png").exists()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the peers' wheels are for x86-64")
def test_peers_agree(bench, report, source, tunescan, tmp_path, monkeypatch):
    import daceypy

    (library,) = Path(daceypy.__file__).parent.rglob("*linux-x86_64.so")
    bench("--shape=3,5", "--dace", library, "--benchmark_filter=dace")
    errors = errors_in(tmp_path / "run.json")
    assert len(errors) == 7
    assert max(errors.values()) < 1e-13

    monkeypatch.setenv("PYTHONPATH", str(source / "scripts"))
    flags = ["--peer=pymadng", "--order=5", "--cases=16", "--repeats=1", "-o", "pypi.json"]
    run(sys.executable, source / "bench/pypi_peers.py", "--program", tunescan.path, *flags, cwd=tmp_path)
    jobs = json.loads((tmp_path / "pypi.json").read_text())
    assert [job["peers"][0]["difference"] < 1e-11 for job in jobs] == [True] * 4
    assert "| One 4D Henon case, order 5 |" in report("run.json", "--pypi", "pypi.json")


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--shape=2", "VARIABLES,ORDER"),
        ("--shape=2,0", "from 1 to 250"),
        ("--shape=12,40", "pairs of terms"),
        ("--simd=avx9", "this processor has"),
        ("--gtpsa=./none.so", "none.so"),
        ("--dace=libm.so.6", "daceMultiply"),
        ("--nonsense", "--help"),
    ],
)
def test_a_bad_flag_exits_2(bench, flag, message):
    assert message in bench(flag, status=2)
