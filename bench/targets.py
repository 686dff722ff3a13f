"""The speeds that tunescan is held to, as ratios of two benchmarks of one run."""

from collections.abc import Iterable
from dataclasses import dataclass

from timings import pretty

UNIT = "product/2,20/baseline"


@dataclass(frozen=True)
class Target:
    work: str
    slower: str  # the target is on the time of this benchmark over the time of `faster`
    faster: str
    limit: float
    unit: str
    aim: str = ""
    at_most: bool = False
    halved: bool = True  # without AVX-512


def targets(threads: int) -> Iterable[Target]:
    def against_gtpsa(work: str, name: str, layout: str, limit: float, aim: str) -> Target:
        title = f"{work} {pretty(name.partition('/')[2])}"
        return Target(title, f"{name}/gtpsa", f"{name}/{layout}", limit, "× GTPSA", aim)

    for shapes, limit, share in (
        ("2,10 2,20 2,40 3,20", 18, 80),
        ("4,10 4,20", 12, 75),
        ("6,6 6,10 8,8", 8, 60),
    ):
        for shape in shapes.split():
            yield against_gtpsa("Batched product", f"product/{shape}", "batch", limit, f"{share}% of peak")
    yield Target("Batched product (2, 20)", UNIT, "product/2,20/batch", 10, "× baseline")
    for shape, limit in (("2,20", 4), ("4,10", 3), ("6,10", 2)):
        yield against_gtpsa("Single product", f"product/{shape}", "single", limit, "8")
    for shape in ("2,20", "4,10"):
        yield against_gtpsa("Batched composition", f"compose/{shape}", "batch", 20, "50")
    for work, name, limit, aim in (
        ("Governor case in a scan, order 20", "governor", 150, "38"),
        ("Henon case in a tune scan, order 20", "henon", 690, "140"),
        ("One 4D Henon case, order 10", "henon_4d", 17_000, "3,400"),
    ):
        yield Target(work, f"scan/{name}", UNIT, limit, "baseline products", aim, at_most=True)
    for work, name, speedup in (
        ("Governor scan", "governor", 1.8),
        ("Henon scan", "henon", 1.8),
        ("One 4D case, order 20", "henon_4d_order_20", 1.6),
        ("One 6D case, order 10", "henon_6d", 1.6),
    ):
        if threads <= 2:  # the targets are stated for two
            scan = f"scan/{name}"
            yield Target(
                f"{work}, 2 threads", scan, f"{scan}/threads:2", speedup, "× 1 thread", "2", halved=False
            )
    for work, name in (
        ("governor scan", "scan/governor"),
        ("field route", "normal_form/governor/field"),
        ("map route", "normal_form/henon/map"),
    ):
        yield Target(f"Error estimates, {work}", name, f"{name}_no_estimates", 2, "× none", "", True, False)
    for layout, word in (("batch", "batched"), ("single", "single")):
        name = f"product/2,20/{layout}"
        title = f"Double-double product (2, 20), {word}"
        yield Target(title, f"{name}_double_double", name, 25, "× double", "", True, False)
