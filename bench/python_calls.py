"""Times the calls of the Python package beside `tunescan run`, and checks that they give its bits.

Needs the package with its engine: PYTHONPATH=build/python. docs/benchmarks.md gives the method.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import tunescan

HERE = Path(__file__).parent
GOVERNOR = HERE / "studies" / "governor.toml"
CALLS = 200  # of one point, in each repetition


def fastest(work: Callable[[], object], repeats: int, before: Callable[[], object] = tuple) -> float:
    seconds = math.inf
    for _ in range(repeats):
        before()
        start = time.perf_counter()
        work()
        seconds = min(seconds, time.perf_counter() - start)
    return seconds


def baseline_seconds(build: Path, repeats: int) -> float:
    flags = ["--shape=2,20", "--benchmark_filter=product/2,20/baseline", "--benchmark_format=json"]
    flags += ["--benchmark_min_time=0.05", f"--benchmark_repetitions={repeats}"]
    printed = subprocess.run([build / "tunescan-bench", *flags], check=True, capture_output=True).stdout
    entries = json.loads(printed)["benchmarks"]
    return min(float(entry["each"]) for entry in entries if entry["run_type"] == "iteration")


def many_points(options: argparse.Namespace, path: Path, settings: list[str]) -> tuple[float, float]:
    """Both from the config on, with their tables."""
    overrides = [f"scan.k.count={options.cases}", *settings]
    command = [options.build / "tunescan", "run", GOVERNOR, "-o", path, "--quiet"]
    command += [f"--set={override}" for override in overrides]
    run = fastest(
        lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL),
        options.repeats,
        before=lambda: path.unlink(missing_ok=True),
    )
    results: list[tunescan.Result] = []
    with tunescan.Archive(path) as archive:
        k = archive.axes["k"]
        solve = fastest(
            lambda: results.append(tunescan.Study(GOVERNOR, overrides=overrides, progress=False).solve(k=k)),
            options.repeats,
            before=results.clear,
        )
        for name, values in results[0].items():
            if not np.array_equal(values, archive.read(name, time=1), equal_nan=True):
                sys.exit(f"solve and run differ in {name}")
    return solve, run


def one_point(repeats: int, settings: list[str]) -> float:
    study = tunescan.Study(GOVERNOR, overrides=["scan.order=5", *settings])
    values = np.linspace(1.5, 3, CALLS).tolist()
    tunes = np.empty(CALLS)

    def calls() -> None:
        for i, k in enumerate(values):
            tunes[i] = study.solve(k=k)["tune"][0, 0]

    seconds = fastest(calls, repeats) / CALLS
    if not np.allclose(tunes, [math.sqrt(k - 1 / k) / (2 * math.pi) for k in values], rtol=1e-13, atol=0):
        sys.exit("solve gives wrong tunes")
    return seconds


def table(options: argparse.Namespace, path: Path) -> Iterator[str]:
    yield "| Call | Time | Ratio |\n| --- | --: | --: |"
    for title, settings in (("every dataset", []), ("tunes only", ["output.store=tune"])):
        solve, run = many_points(options, path, settings)
        call = f"{options.cases:,} points, order 20, {title}"
        yield f"| {call} | {solve:.3g} s | {solve / run:.2f} × `tunescan run` |"
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    baseline = baseline_seconds(options.build, options.repeats)
    for title, settings in (("a config of one case", ["scan.k=2"]), ("a config of a scan", [])):
        seconds = one_point(options.repeats, settings)
        call = f"One point, order 5, {title}"
        yield f"| {call} | {seconds * 1e6:.0f} µs | {seconds / baseline:.0f} baseline products |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--build", type=Path, default=HERE.parent / "build", help="the folder of the programs"
    )
    parser.add_argument("--cases", type=int, default=10_000, help="in the long list of points")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    if options.repeats < 1 or options.cases < 2:
        parser.error("--repeats must be at least 1, and --cases at least 2")
    for program in ("tunescan", "tunescan-bench"):
        if not (options.build / program).exists():
            parser.error(f"there is no {options.build / program}; build it, or name its folder with --build")
    with tempfile.TemporaryDirectory(dir=".") as folder:
        for line in table(options, Path(folder, "run.h5")):
            print(line, flush=True)


if __name__ == "__main__":
    main()
