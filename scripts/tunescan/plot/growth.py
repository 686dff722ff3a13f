"""The largest coefficient of each degree, which shows how far a series converges."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator

from ..errors import ArchiveError
from ..series import Floats, Integers
from .request import Request
from .style import add_legend, positive, stacked

_WIDEST_LOG_AXIS = 1e150  # the margins and ticks of a wider one overflow


def _largest_by_degree(degrees: Integers, values: Floats) -> tuple[Integers, Floats]:
    present = np.unique(degrees)
    sizes = positive(
        np.array([np.fmax.reduce(np.abs(values[:, degrees == degree]), axis=None) for degree in present])
    )
    drawable = np.isfinite(sizes)
    return present[drawable], sizes[drawable]


def _scaler(axes: Axes, sizes: Floats) -> Callable[[Floats], Floats]:
    """Gives the axes a logarithmic scale, and returns what turns sizes into heights on it."""
    if np.all((sizes > 1 / _WIDEST_LOG_AXIS) & (sizes < _WIDEST_LOG_AXIS)):
        axes.set_yscale("log")
        return lambda values: values
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter("$10^{{{x:g}}}$")
    return np.log10


def draw_growth(figure: FigureBase, request: Request) -> None:
    names = ("map", "transform", "inverse_transform", "normal_map", "tune", "growth")
    stored = {name: request.case.series(name) for name in names if name in request.archive.datasets}
    lines = {name: _largest_by_degree(each.degrees, each.coefficients) for name, each in stored.items()}
    lines = {name: line for name, line in lines.items() if line[0].size}
    if not lines:
        raise ArchiveError(f"the case {request.title()} has no series")

    errors = stored["tune"].errors if "tune" in lines else None
    top, bottom = stacked(figure, errors is not None)
    height = _scaler(top, np.concatenate([sizes for _, sizes in lines.values()]))
    for name, (degrees, sizes) in lines.items():
        top.plot(degrees, height(sizes), "ko-" if name == "tune" else ".-", markersize=4, label=name)
    if errors is not None:
        degrees, sizes = _largest_by_degree(stored["tune"].degrees, errors)
        bottom.plot(degrees, _scaler(bottom, sizes)(sizes), ".-", color="0.35")
        bottom.set_ylabel("tune's error")
    top.set(title=request.title(), ylabel="largest |coefficient|")
    bottom.xaxis.set_major_locator(MaxNLocator(integer=True))
    bottom.set_xlabel(f"degree (for the tune, in r; {request.radius_note()})")
    add_legend(top)
