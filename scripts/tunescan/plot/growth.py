"""The largest coefficient of each degree, which shows how far a series converges."""

import numpy as np
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator

from ..errors import ArchiveError
from ..series import Floats, Integers
from .request import Request
from .style import add_legend, positive, stacked


def _largest_by_degree(degrees: Integers, values: Floats) -> tuple[Integers, Floats]:
    present = np.unique(degrees)
    sizes = positive(np.array([np.abs(values[:, degrees == degree]).max() for degree in present]))
    drawable = (sizes > 1e-200) & (sizes < 1e200)  # the ticks of a wider axis overflow
    return present[drawable], sizes[drawable]


def draw_growth(figure: FigureBase, request: Request) -> None:
    names = ("map", "transform", "inverse_transform", "normal_map", "tune")
    stored = {name: request.case.series(name) for name in names if name in request.archive.datasets}
    lines = {name: _largest_by_degree(each.degrees, each.coefficients) for name, each in stored.items()}
    lines = {name: line for name, line in lines.items() if line[0].size}
    if not lines:
        raise ArchiveError(f"the case {request.title()} has no series")

    errors = stored["tune"].errors if "tune" in lines else None
    top, bottom = stacked(figure, errors is not None)
    for name, line in lines.items():
        top.semilogy(*line, "ko-" if name == "tune" else ".-", markersize=4, label=name)
    if errors is not None:
        bottom.semilogy(*_largest_by_degree(stored["tune"].degrees, errors), ".-", color="0.35")
        bottom.set_ylabel("tune's error")
    top.set(title=request.title(), ylabel="largest |coefficient|")
    bottom.xaxis.set_major_locator(MaxNLocator(integer=True))
    bottom.set_xlabel("degree (for the tune, in r = √(2J))")
    add_legend(top)
