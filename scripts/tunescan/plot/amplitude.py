"""The tune against amplitude for each order, beside the tunes of tracked orbits."""

import warnings
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..series import Floats, Series
from .reach import reach_in_plane
from .request import Request
from .style import add_legend, numbered, shades, stacked
from .tracking import Orbit, TrackingError, track_within

_MOST_CURVES = 7


def _curves(request: Request, name: str) -> dict[int, Series]:
    """The tune by order. A lower order is a slice of a higher one, so one order gives several."""
    tune = request.tune(name)
    highest = min(request.case.order, int(tune.degrees.max()) + 1)
    orders = [order for order in request.archive.orders if order < highest]
    if len(request.archive.orders) == 1:
        orders = list(range(3, highest, 2))
    orders.append(highest)
    chosen = np.unique(np.linspace(0, len(orders) - 1, _MOST_CURVES).round().astype(int))
    return {orders[i]: tune.truncated(orders[i] - 1) for i in chosen}


def _in_plane(tune: Series, plane: int, radii: Floats) -> Floats:
    return np.asarray(tune(*np.outer(np.eye(len(tune.variables))[plane], radii))[plane])


def _share_with_orbits(orbits: list[Orbit]) -> float:
    staying = sum(orbit.stays for orbit in orbits)
    return 1 if staying > 0.6 * len(orbits) else 1.1 * (staying + 1) / len(orbits)


def _tracked(request: Request, largest: float) -> list[Orbit]:
    if request.program is None or request.plane not in request.turning_planes:
        return []
    try:
        return track_within(request, largest, 20, _share_with_orbits)
    except TrackingError as error:
        warnings.warn(f"no tracked points: {error}", stacklevel=1)
        return []


def _at_their_start(orbits: list[Orbit], tune: Series, plane: int) -> tuple[list[Orbit], str]:
    """A damped orbit's tune is an average over its decay, which only the series can refer to its start."""
    starts = _in_plane(tune, plane, np.array([orbit.radius for orbit in orbits]))
    shifts = np.nan_to_num(starts - [orbit.series_tune for orbit in orbits])
    if np.allclose(starts, starts + shifts, rtol=1e-12, atol=1e-12):
        return orbits, "tracked"
    moved = [replace(orbit, tune=orbit.tune + shift) for orbit, shift in zip(orbits, shifts, strict=True)]
    return moved, "tracked, decay taken out by the series"


def _mark_orbits(axes: Axes, orbits: list[Orbit], label: str) -> None:
    def kind(orbit: Orbit) -> str:
        return "at a rough r" if orbit.rough_start and orbit.fate == "regular" else orbit.fate

    markers = {"regular": "ko", "at a rough r": "k+", "irregular": "r^", "escaped": "rx", "lost": "rv"}
    for fate, marker in markers.items():
        alike = [orbit for orbit in orbits if kind(orbit) == fate]
        radii = [orbit.radius for orbit in alike]
        name = label if fate == "regular" else f"orbit {fate}"
        if alike and alike[0].stays:
            tunes = [orbit.tune for orbit in alike]
            axes.plot(radii, tunes, marker, markersize=5, markerfacecolor="none", label=name)
        elif alike:
            axes.plot(
                radii, np.full(len(radii), 0.04), marker, transform=axes.get_xaxis_transform(), label=name
            )


def draw_amplitude(figure: FigureBase, request: Request) -> None:
    plane, planes = request.plane, request.archive.planes
    turns = plane in request.turning_planes
    curves = _curves(request, "tune" if turns else "growth")
    best = curves[max(curves)]
    largest = request.radius or reach_in_plane(best, plane)
    orbits, label = _at_their_start(_tracked(request, largest), best, plane)
    largest = orbits[-1].radius if orbits else largest
    measured = [orbit for orbit in orbits if orbit.fate == "regular"]
    tracked_radii = np.array([orbit.radius for orbit in measured])
    tracked_tunes = np.array([orbit.tune for orbit in measured])

    top, bottom = stacked(figure, bool(measured))
    radii = np.linspace(0, largest, 300)
    for (order, tune), colour in zip(curves.items(), shades(len(curves)), strict=True):
        top.plot(radii, _in_plane(tune, plane, radii), color=colour, label=f"order {order}")
        if measured:
            difference = np.abs(_in_plane(tune, plane, tracked_radii) - tracked_tunes)
            last_bit = np.spacing(np.abs(tracked_tunes))
            bottom.semilogy(tracked_radii, np.maximum(difference, last_bit), ".-", color=colour)
            bottom.set_ylabel("|series − tracked|")
    _mark_orbits(top, orbits, label)

    valid = float(request.case["valid_radius"][plane])
    if valid <= largest:
        for panel in {top, bottom}:
            panel.axvline(valid, color="0.35", linestyle="--", linewidth=1, label=f"valid radius {valid:.3g}")
    # A series that diverges must not flatten the part that holds.
    held = radii[radii <= max(0.85 * reach_in_plane(best, plane), radii[1])]
    shown = np.concatenate([_in_plane(best, plane, held), tracked_tunes])
    margin = max(0.15 * float(np.ptp(shown)), 1e-9) if np.ptp(shown) > 0 else 0.01
    top.set_ylim(shown.min() - margin, shown.max() + margin)
    top.ticklabel_format(axis="y", useOffset=False)
    quantity = f"tune {numbered('Q', plane, planes)} (turns)" if turns else "growth in one map"
    top.set(title=request.title("order") or None, ylabel=quantity)
    note = request.radius_note() if turns else "r² = 2 q p"
    bottom.set(xlim=(0, 1.02 * largest), xlabel=f"amplitude {numbered('r', plane, planes)} ({note})")
    add_legend(top)
