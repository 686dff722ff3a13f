"""The largest coefficient of each degree, which shows how far a series converges."""

import numpy as np
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator

from ..errors import ArchiveError
from ..series import Floats, Integers
from .request import Request
from .style import add_legend, positive


def _largest_by_degree(degrees: Integers, values: Floats) -> tuple[Integers, Floats]:
    present = np.unique(degrees)
    sizes = positive(np.array([np.abs(values[:, degrees == degree]).max() for degree in present]))
    return present[np.isfinite(sizes)], sizes[np.isfinite(sizes)]


def draw_growth(figure: FigureBase, request: Request) -> None:
    lines: dict[str, tuple[Integers, Floats]] = {}
    for name in ("map", "transform", "inverse_transform", "normal_map", "tune"):
        if name in request.archive.datasets:
            series = request.case.series(name)
            lines[name] = _largest_by_degree(series.degrees, series.coefficients)
            if series.errors is not None:
                lines[f"{name}_error"] = _largest_by_degree(series.degrees, series.errors)
    lines = {name: line for name, line in lines.items() if line[0].size}
    if not lines:
        raise ArchiveError(f"the case {request.title()} has no series")

    axes = figure.subplots()
    for name, line in lines.items():
        style = {"tune": "ko-", "tune_error": "k:"}.get(name, ".-")
        axes.semilogy(*line, style, markersize=4, label=name)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(
        title=request.title(), xlabel="degree (for the tune, in r = √(2J))", ylabel="largest |coefficient|"
    )
    add_legend(axes)
