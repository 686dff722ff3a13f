"""The tune against amplitude for each order, beside the tunes of tracked orbits."""

import warnings

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..series import Floats, Series
from .reach import reach_in_plane
from .request import Request
from .style import add_legend, numbered, positive, shades
from .tracking import Orbit, TrackingError, track

_MOST_CURVES = 7


def _curves(request: Request) -> dict[int, Series]:
    """The tune by order. A lower order is a slice of a higher one, so one order gives several."""
    tune = request.tune()
    highest = min(request.case.order, int(tune.degrees.max()) + 1)
    orders = [order for order in request.archive.orders if order < highest]
    if len(request.archive.orders) == 1:
        orders = list(range(3, highest, 2))
    orders.append(highest)
    chosen = np.unique(np.linspace(0, len(orders) - 1, _MOST_CURVES).round().astype(int))
    return {orders[i]: tune.truncated(orders[i] - 1) for i in chosen}


def _in_plane(tune: Series, plane: int, radii: Floats) -> Floats:
    return np.asarray(tune(*np.outer(np.eye(len(tune.variables))[plane], radii))[plane])


def _tracked(request: Request, largest: float) -> list[Orbit]:
    if request.program is None:
        return []
    try:
        return track(request, np.linspace(0, largest, 21)[1:])
    except TrackingError as error:
        warnings.warn(f"no tracked points: {error}", stacklevel=1)
        return []


def _mark_orbits(axes: Axes, orbits: list[Orbit]) -> None:
    for fate, marker in (("regular", "ko"), ("irregular", "r^"), ("escaped", "rx"), ("lost", "rv")):
        radii = [orbit.radius for orbit in orbits if orbit.fate == fate]
        if radii and fate == "regular":
            tunes = [orbit.tune for orbit in orbits if orbit.fate == fate]
            axes.plot(radii, tunes, marker, markersize=5, markerfacecolor="none", label="tracked")
        elif radii:
            floor = np.full(len(radii), 0.04)
            axes.plot(radii, floor, marker, transform=axes.get_xaxis_transform(), label=f"orbit {fate}")


def draw_amplitude(figure: FigureBase, request: Request) -> None:
    plane, planes = request.plane, request.archive.planes
    curves = _curves(request)
    best = curves[max(curves)]
    largest = request.radius or reach_in_plane(best, plane)
    orbits = _tracked(request, largest)
    measured = [orbit for orbit in orbits if np.isfinite(orbit.tune)]
    tracked_radii, tracked_tunes = (
        np.array([[orbit.radius, orbit.tune] for orbit in measured]).reshape(-1, 2).T
    )

    ratios = [2, 1] if measured else [1]
    panels = figure.subplots(len(ratios), sharex=True, height_ratios=ratios, squeeze=False)[:, 0]
    top, bottom = panels[0], panels[-1]
    radii = np.linspace(0, largest, 300)
    for (order, tune), colour in zip(curves.items(), shades(len(curves)), strict=True):
        top.plot(radii, _in_plane(tune, plane, radii), color=colour, label=f"order {order}")
        if measured:
            difference = positive(_in_plane(tune, plane, tracked_radii) - tracked_tunes)
            bottom.semilogy(tracked_radii, difference, ".-", color=colour)
            bottom.set_ylabel("|series − tracked|")
    _mark_orbits(top, orbits)

    valid = float(request.case["valid_radius"][plane])
    if valid <= largest:
        for panel in panels:
            panel.axvline(valid, color="0.35", linestyle="--", linewidth=1, label=f"valid radius {valid:.3g}")
    # A series that diverges must not flatten the part that holds.
    held = radii[radii <= max(0.85 * reach_in_plane(best, plane), radii[1])]
    shown = np.concatenate([_in_plane(best, plane, held), tracked_tunes])
    margin = max(0.15 * float(np.ptp(shown)), 1e-9)
    top.set_ylim(shown.min() - margin, shown.max() + margin)
    top.ticklabel_format(axis="y", useOffset=False)
    top.set(title=request.title("order") or None, ylabel=f"tune {numbered('Q', plane, planes)} (turns)")
    bottom.set(xlim=(0, 1.02 * largest), xlabel=f"amplitude {numbered('r', plane, planes)} = √(2J)")
    add_legend(top)
