"""Colours, labels and scales that the pictures share."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..series import Floats

# None of these is in viridis, which shows values.
STATUS_COLOURS = {
    "pending": "#f0f0f0",
    "resonant": "#e41a1c",
    "unstable": "#a0a0a0",
    "degenerate": "#000000",
    "no_fixed_point": "#8c564b",
    "not_finite": "#f781bf",
    "inaccurate": "#ff7f00",
}


def shades(count: int) -> Floats:
    """From light to dark."""
    return np.asarray(colormaps["viridis"](np.linspace(0.05, 0.85, count)[::-1]))


def numbered(symbol: str, plane: int, planes: int) -> str:
    return (
        symbol
        if planes == 1
        else symbol + str(plane + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    )


def power(name: str, exponent: int) -> str:
    return (
        name if exponent == 1 else name + str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    )


def positive(values: Floats) -> Floats:
    """Sizes for a log scale, which has no place for zero."""
    return np.where(values != 0, np.abs(values), np.nan)


def axis_scale(values: Floats) -> str:
    """Logarithmic for an axis that was scanned in equal ratios."""
    if len(values) < 3 or values.min() <= 0 or values.max() < 10 * values.min():
        return "linear"
    steps = np.diff(np.log(np.sort(values)))
    return "log" if np.allclose(steps, steps[0]) else "linear"


def linear_width(values: Floats) -> float | None:
    """For values over many decades, the size up to which a scale should be linear before it turns to log."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if sizes.size == 0 or sizes.max() < 100 * np.median(sizes):
        return None
    return float(10 ** np.floor(np.log10(max(np.percentile(sizes, 5), 1e-6 * np.median(sizes)))))


def stacked(figure: FigureBase, with_strip: bool) -> tuple[Axes, Axes]:
    """The main axes and the lowest, which are the same unless there is a strip for errors below."""
    ratios = [2, 1] if with_strip else [1]
    panels = figure.subplots(len(ratios), sharex=True, height_ratios=ratios, squeeze=False)[:, 0]
    return panels[0], panels[-1]


def add_legend(axes: Axes) -> None:
    entries = len(axes.get_legend_handles_labels()[0])
    if entries:
        axes.legend(fontsize="small", ncols=1 + entries // 9, framealpha=0.85)
