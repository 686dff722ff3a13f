"""Times whole jobs in tunescan and in the programs that PyPI offers, and compares their results.

Needs the tunescan package, and any of pymadng, danf and heyoka. docs/benchmarks.md gives the method.
"""

import argparse
import importlib.metadata
import importlib.util
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tunescan import Archive, Case

HERE = Path(__file__).parent
LARGEST_DIFFERENCE = 1e-6  # beyond this, the two did not do the same job

# Taylor coefficients by (plane or component, powers of the radii or variables).
Terms = dict[tuple[int, tuple[int, ...]], float]


@dataclass(frozen=True)
class Comparison:
    title: str
    study: str  # in bench/studies
    order: int
    peers: tuple[str, ...]
    dataset: str = "tune"


COMPARISONS = (
    Comparison("Governor in a scan", "governor", 20, ("pymadng",)),
    Comparison("Henon map in a tune scan", "henon", 20, ("pymadng", "danf")),
    Comparison("One 4D Henon case", "henon_4d", 10, ("pymadng", "danf")),
    Comparison("One 6D Henon case", "henon_6d", 10, ("pymadng",)),
    # heyoka's set-up grows so fast with the order that 20 is out of reach.
    Comparison("Governor's map alone, in a scan", "governor", 10, ("heyoka",), "map"),
)


def fastest(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def linear_tunes(comparison: Comparison, case: Case) -> list[float]:
    if comparison.study == "henon_6d":
        return [math.sqrt(n) / (2 * math.pi) for n in (2, 3, 5)]
    return {"henon": [case.where.get("Q", 0)], "henon_4d": [0.168, 0.201]}.get(comparison.study, [])


def with_pymadng(comparison: Comparison, case: Case, repeats: int) -> tuple[float, Terms]:
    from pymadng import MAD

    with MAD() as mad:
        mad.send((HERE / "normal_form.mad").read_text())
        mad.send(comparison.study).send(case.order).send(
            linear_tunes(comparison, case) or [case.where["k"]]
        ).send(repeats)
        seconds, rows = mad.recv(), mad.recv()
    # MAD-NG lists derivatives by 2J.
    return seconds, {
        (int(plane), tuple(2 * int(k) for k in powers[: case.archive.planes])): value
        / math.prod(math.factorial(int(k)) for k in powers)
        for plane, *powers, value in rows
    }


def with_danf(comparison: Comparison, case: Case, repeats: int) -> tuple[float, Terms]:
    from daceypy import DA
    from danf import NormalForm

    tunes = linear_tunes(comparison, case)
    DA.init(case.order, 2 * len(tunes))
    forms = []

    def solve() -> None:
        z = [DA(i + 1) for i in range(2 * len(tunes))]
        kicks = [z[0] ** 2] if len(tunes) == 1 else [z[0] ** 2 - z[2] ** 2, -2 * z[0] * z[2]]
        turn = []
        for q, p, kick, tune in zip(z[::2], z[1::2], kicks, tunes, strict=True):
            c, s = math.cos(2 * math.pi * tune), math.sin(2 * math.pi * tune)
            turn += [c * q + s * (p + kick), c * (p + kick) - s * q]
        forms.append(NormalForm(turn))
        forms[-1].compute()

    seconds = fastest(solve, repeats)
    # danf normalises every order but reports only the first shifts, by J, with the planes in its own order.
    form = forms[-1]
    planes = [int(np.abs(np.array(tunes) - tune).argmin()) for tune in form.tunes]
    terms: Terms = {}
    for plane, name, tune in zip(planes, "xy", form.tunes, strict=False):
        terms[plane, (0,) * len(planes)] = tune
        for other, other_name in zip(planes, "xy", strict=False):
            powers = tuple(2 * (each == other) for each in range(len(planes)))
            terms[plane, powers] = form.detuning[f"dnu{name}_dJ{other_name}"] / 2
    return seconds, terms


def with_heyoka(comparison: Comparison, case: Case, repeats: int) -> tuple[float, Terms]:
    import heyoka as hy

    k, lanes = case.where["k"], 8
    q, p = hy.make_vars("q", "p")
    field = [(q, p), (p, hy.par[0] / 2 * hy.sin(2 * q) - hy.sin(q))]
    # Compiled once with k as a parameter, for cases side by side. That is not timed.
    integrator = hy.taylor_adaptive_batch(
        hy.var_ode_sys(field, hy.var_args.vars, order=case.order),
        np.tile([[math.acos(1 / k)], [0.0]], lanes),
        pars=np.full((1, lanes), k),
        compact_mode=True,
    )
    start = integrator.state.copy()

    def solve() -> None:
        integrator.state[:] = start
        integrator.set_time(0.0)
        integrator.propagate_until(case.where["time"])

    seconds = fastest(solve, repeats) / lanes
    terms: Terms = {}
    for row, derivative in enumerate(integrator.state[:, 0]):
        component, *powers = integrator.get_mindex(row)
        terms[component, tuple(powers)] = derivative / math.prod(map(math.factorial, powers))
    return seconds, terms


PEERS = {"pymadng": with_pymadng, "danf": with_danf, "heyoka": with_heyoka}


def difference(case: Case, dataset: str, terms: Terms) -> float:
    """The largest difference in a degree over the largest coefficient of that degree."""
    series = case.series(dataset)
    columns = {tuple(powers): column for column, powers in enumerate(series.exponents.tolist())}
    shares = [
        abs(value - series.coefficients[row, columns[powers]])
        / np.abs(series.coefficients[:, series.degrees == sum(powers)]).max()
        for (row, powers), value in terms.items()
    ]
    return float(np.max(shares))


def measure(
    comparison: Comparison, peers: list[str], options: argparse.Namespace, path: Path
) -> dict[str, object]:
    order = options.order or comparison.order
    settings = [f"scan.order={order}"] + (["output.store=['map']"] if comparison.dataset == "map" else [])
    axis, near = {"governor": ("k", 2), "henon": ("Q", 0.205)}.get(comparison.study, ("", 0))
    settings += [f"scan.{axis}.count={options.cases}"] if axis else []
    command = [options.program, "run", HERE / "studies" / f"{comparison.study}.toml", "-o", path, "--quiet"]
    command += ["--threads=1", *(f"--set={setting}" for setting in settings)]

    def timed(*more: str) -> float:
        path.unlink(missing_ok=True)
        return fastest(lambda: subprocess.run([*command, *more], check=True, stdout=subprocess.DEVNULL), 1)

    repeats = range(options.repeats)
    for_tunes = [timed("--set=output.store=['tune']") for _ in repeats if comparison.dataset == "tune"]
    seconds = min(timed() for _ in repeats)

    results = []
    with Archive(path) as archive:
        count = archive.read("status").size
        own = seconds / count
        # Of the cases that are ok, the one nearest to the published example.
        values = (
            archive.axes[axis][archive.read("status").ravel() == archive.statuses.index("ok")]
            if axis
            else None
        )
        case = (
            archive.case() if values is None else archive.case(**{axis: values[abs(values - near).argmin()]})
        )
        for peer in peers:
            theirs, terms = PEERS[peer](comparison, case, options.repeats)
            off = difference(case, comparison.dataset, terms)
            print(f"{comparison.title}: tunescan {own:.2e} s, {peer} {theirs:.2e} s, differing by {off:.0e}")
            if not off <= LARGEST_DIFFERENCE:
                sys.exit(f"{peer} and tunescan disagree")
            version = importlib.metadata.version(peer)
            results.append({"peer": f"{peer} {version}", "seconds": theirs, "difference": off})
    job = {"job": f"{comparison.title}, order {order}", "seconds": own, "peers": results}
    return job | {"tunes_seconds": min(for_tunes) / count if for_tunes else None}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, help="write JSON, for bench/report.py")
    parser.add_argument("--program", default=str(HERE.parent / "build" / "tunescan"))
    parser.add_argument("--peer", action="append", choices=PEERS, help="default: those that are installed")
    parser.add_argument("--order", type=int, help="in place of each job's own")
    parser.add_argument("--cases", type=int, default=2048, help="in each of tunescan's scans")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()

    installed = [peer for peer in PEERS if importlib.util.find_spec(peer)]
    wanted = options.peer or installed or PEERS
    if missing := [peer for peer in wanted if peer not in installed]:
        parser.error(f"first run: pip install --only-binary :all: {' '.join(missing)}")
    if not shutil.which(options.program):
        parser.error(f"there is no program {options.program}; build it, or name it with --program")
    if options.repeats < 1 or (options.order is not None and options.order < 3):
        parser.error("--repeats must be at least 1, and --order at least 3")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # one core each, whatever threads they start
    with tempfile.TemporaryDirectory(dir=".") as folder:
        chosen = (
            (comparison, [peer for peer in comparison.peers if peer in wanted]) for comparison in COMPARISONS
        )
        results = [
            measure(comparison, peers, options, Path(folder) / "job.h5")
            for comparison, peers in chosen
            if peers
        ]
    if options.output:
        options.output.write_text(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
