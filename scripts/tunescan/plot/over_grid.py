"""One coefficient along an axis or over two, with the cases that are not `ok` marked."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap, Normalize, SymLogNorm
from matplotlib.figure import FigureBase
from matplotlib.patches import Patch
from numpy.typing import NDArray

from ..series import Floats
from .coefficient import choose_coefficient
from .request import Request
from .style import STATUS_COLOURS, add_legend, axis_scale, linear_width, positive, stacked


class _Slice:
    """The cases along some axes through the request's case, each axis ascending."""

    def __init__(self, request: Request, count: int) -> None:
        self.archive = request.archive
        self.names = request.scan_axes(count)
        self.where = request.fixed(*self.names)
        self.values = [np.sort(self.archive.axes[name]) for name in self.names]

    def read(self, dataset: str, **index: int) -> Floats:
        in_file = [name for name in self.archive.axes if name in self.names]
        data = self.archive.read(dataset, **self.where, **index).astype(float)
        ascending = np.ix_(*(np.argsort(self.archive.axes[name]) for name in self.names))
        return np.asarray(data.transpose([in_file.index(name) for name in self.names])[ascending])

    def marked(self) -> Iterator[tuple[str, str, NDArray[Any]]]:
        """The label, colour and cases of each status that is not `ok`."""
        status = self.read("status")
        for code, name in enumerate(self.archive.statuses):
            if name != "ok" and (cases := status == code).any():
                yield f"{name} ({cases.sum()})", STATUS_COLOURS.get(name, "#00ffff"), cases


def draw_coefficient(figure: FigureBase, request: Request) -> None:
    line = _Slice(request, 1)
    chosen = choose_coefficient(request)
    x, values = line.values[0], line.read(chosen.dataset, **chosen.index)
    error_name = f"{chosen.dataset}_error"
    top, bottom = stacked(figure, error_name in request.archive.datasets)

    style = ".-" if len(x) <= 400 else "-"
    top.plot(x, values, style, markersize=3, linewidth=1)
    if bottom is not top:
        errors = line.read(error_name, **{name: i for name, i in chosen.index.items() if name != "part"})
        top.fill_between(x, values - errors, values + errors, alpha=0.25, linewidth=0)
        bottom.plot(x, positive(errors), style, color="0.35", markersize=2, linewidth=0.8)
        bottom.set(ylabel="estimated error", yscale="log" if (errors > 0).any() else "linear")
    if width := linear_width(values):
        decades = np.log10(np.nanmax(np.abs(values)) / width)
        top.set_yscale("symlog", linthresh=width, linscale=max(1, decades / 6))  # room for the ticks at 0
    for label, colour, cases in line.marked():
        top.vlines(x[cases], 0, 0.06, colors=colour, transform=top.get_xaxis_transform(), label=label)
    top.set(title=request.title(*line.names), ylabel=chosen.label.replace(", ", ",\n", 1))
    bottom.set(xlabel=line.names[0], xscale=axis_scale(x))
    if axis_scale(x) == "linear":
        bottom.locator_params(axis="x", nbins=6)  # a narrow scan has long labels
    add_legend(top)


def _edges(values: Floats) -> Floats:
    if axis_scale(values) == "log":
        return np.exp(_midpoints(np.log(values)))
    return _midpoints(values)


def _midpoints(values: Floats) -> Floats:
    padded = np.pad(values, 1, mode="reflect", reflect_type="odd")
    return np.asarray((padded[1:] + padded[:-1]) / 2)


def _colour_scale(values: Floats) -> Normalize:
    """Leaves out the extremes, since a coefficient grows without bound toward a resonance."""
    finite = values[np.isfinite(values)]
    if finite.size == 0:
        return Normalize(0, 1)
    low, high = np.percentile(finite, [2, 98])
    if width := linear_width(np.clip(finite, low, high)):
        return SymLogNorm(width, vmin=low, vmax=high)
    return Normalize(low, high)


def draw_heatmap(figure: FigureBase, request: Request) -> None:
    sheet = _Slice(request, 2)
    chosen = choose_coefficient(request)
    values = sheet.read(chosen.dataset, **chosen.index)
    x, y = (_edges(each) for each in sheet.values)

    axes = figure.subplots()
    mesh = axes.pcolormesh(x, y, values.T, norm=_colour_scale(values), cmap="viridis", rasterized=True)
    figure.colorbar(mesh, ax=axes, label=chosen.label, extend="both")
    patches = []
    for label, colour, cases in sheet.marked():
        # Where cells are large enough, a case that has a value shows it around its mark.
        filled = cases & np.isnan(values) if max(values.shape) <= 40 else cases
        axes.pcolormesh(x, y, np.where(filled.T, 1, np.nan), cmap=ListedColormap([colour]), rasterized=True)
        lone = max(values.shape) > 300 and cases.mean() < 0.02  # such a cell may be smaller than a pixel
        i, j = np.nonzero(cases if lone else cases & ~filled)
        size = 1 if lone else 4
        axes.plot(sheet.values[0][i], sheet.values[1][j], "s", color=colour, markersize=size, rasterized=True)
        patches.append(Patch(facecolor=colour, edgecolor="0.3", label=label))
    if patches:
        figure.legend(handles=patches, loc="outside lower center", ncols=3, fontsize="small", frameon=False)
    axes.set(title=request.title(*sheet.names), xlabel=sheet.names[0], ylabel=sheet.names[1])
    axes.set(xscale=axis_scale(sheet.values[0]), yscale=axis_scale(sheet.values[1]))
    axes.grid(False)
