"""The picture of the benchmark grid: the speed of products over GTPSA's, for each shape."""

import numpy as np
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure

from timings import Timings, pretty

PANELS = {
    "single": ("single", "gtpsa"),
    "single, complex": ("complex_single", "complex_gtpsa"),
    "batch": ("batch", "gtpsa"),
}


def speed_ups(run: Timings, panel: str) -> dict[str, float]:
    """By shape."""
    ours, peer = PANELS[panel]
    return {
        shape: ratio
        for shape in run.shapes("grid")
        if (ratio := run.ratio(f"grid/{shape}/{peer}", f"grid/{shape}/{ours}"))
    }


def grid_summary(run: Timings) -> list[list[str]]:
    """For each panel: its name, the lowest, median and highest ratio, and the shapes at which GTPSA wins."""
    rows = []
    for panel in PANELS:
        if ratios := speed_ups(run, panel):
            lowest, highest = (pick(ratios, key=ratios.__getitem__) for pick in (min, max))
            losses = ", ".join(pretty(shape) for shape, ratio in ratios.items() if ratio < 1)
            rows.append(
                [
                    panel,
                    f"{ratios[lowest]:.2f} at {pretty(lowest)}",
                    f"{np.median(list(ratios.values())):.2f}",
                    f"{ratios[highest]:.1f} at {pretty(highest)}",
                    losses or "none",
                ]
            )
    return rows


def grid_picture(run: Timings) -> Figure:
    shapes = [tuple(map(int, shape.split(","))) for shape in run.shapes("grid")]
    variables, orders = (sorted(set(numbers)) for numbers in zip(*shapes, strict=True))
    figure = Figure(figsize=(13, 4.6), layout="constrained")
    for axes, panel in zip(figure.subplots(1, len(PANELS), squeeze=False)[0], PANELS, strict=True):
        ratios = speed_ups(run, panel)
        cells = np.array([[ratios.get(f"{v},{n}", np.nan) for n in orders] for v in variables])
        axes.imshow(np.log2(cells), cmap="RdBu", norm=TwoSlopeNorm(0, -1, 4), origin="lower", aspect="auto")
        for row, column in np.argwhere(np.isfinite(cells)):
            ratio = cells[row, column]
            text = f"{ratio:.{0 if ratio >= 9.95 else 2 if ratio < 1 else 1}f}"
            axes.text(column, row, text, ha="center", va="center", size=8, color="w" if ratio > 5.5 else "k")
        axes.set_xticks(range(len(orders)), map(str, orders))
        axes.set_yticks(range(len(variables)), map(str, variables))
        axes.set(title=panel, xlabel="order")
    figure.supylabel("variables", size=10)
    figure.suptitle(
        f"Speed of a dense product over GTPSA's, on one core ({run.context['processor']}, "
        f"{run.context['simd']}). Red is a loss."
    )
    return figure
