"""The ratios that the report on studies opens with. Each compares two benchmarks of one run."""

from collections.abc import Iterable
from dataclasses import dataclass

from timings import Timings

BASELINE = "product/2,20/baseline"


@dataclass(frozen=True)
class Ratio:
    """The time of the benchmark `over`, divided by the time of `under`."""

    work: str
    over: str
    under: str
    unit: str


def ratios(run: Timings) -> Iterable[Ratio]:
    for work, name in (
        ("Governor case in a scan, order 20, tunes only", "governor_tunes"),
        ("Henon case in a tune scan, order 20, tunes only", "henon_tunes"),
        ("4D Henon case in a scan, order 20, tunes only", "henon_4d_scan_order_20_tunes"),
        ("One 6D Henon case, order 20, tunes only", "henon_6d_order_20_tunes"),
        ("Governor case in a scan, order 20", "governor"),
        ("Henon case in a tune scan, order 20", "henon"),
        ("One 4D Henon case, order 10", "henon_4d"),
    ):
        yield Ratio(work, f"scan/{name}", BASELINE, "baseline products")
    for work, name in (
        ("Governor scan", "scan/governor"),
        ("Governor scan, tunes only", "scan/governor_tunes"),
        ("Henon scan", "scan/henon"),
        ("One 4D case, order 20", "scan/henon_4d_order_20"),
        ("One 6D case, order 10", "scan/henon_6d"),
        ("One 6D case, order 20, tunes only", "scan/henon_6d_order_20_tunes"),
    ):
        threaded = f"{name}/threads:{run.threads}"
        yield Ratio(f"{work}, {run.threads} threads", name, threaded, "× one thread's speed")
    for work, name in (
        ("governor scan", "scan/governor"),
        ("governor, field route", "normal_form/governor/field"),
        ("governor, map route", "normal_form/governor/map"),
        ("Henon map", "normal_form/henon/map"),
    ):
        yield Ratio(f"Error estimates, {work}", name, f"{name}_no_estimates", "× the time without")
