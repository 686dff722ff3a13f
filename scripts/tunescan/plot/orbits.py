"""Tracked orbits in the original coordinates, beside their circles in normal coordinates."""

import numpy as np
from matplotlib.figure import FigureBase

from .reach import reach_in_plane
from .request import Request
from .style import numbered, shades
from .tracking import Orbit, TrackingError, track_within


def _share_with_circles(orbits: list[Orbit]) -> float:
    """The transform can fail long before the tune does, and then throws points all over the picture."""
    for count, orbit in enumerate(orbits):
        if not (orbit.stays and np.hypot(*orbit.normal).max() < 1.1 * orbit.radius):
            return max(count, 1) / len(orbits)
    return 1


def draw_orbits(figure: FigureBase, request: Request) -> None:
    plane, archive = request.plane, request.archive
    largest = request.radius or 0.7 * reach_in_plane(request.tune(), plane)
    tracked = track_within(request, largest, 8, _share_with_circles)
    orbits = [orbit for orbit in tracked if orbit.stays]
    if not orbits:
        raise TrackingError("every orbit escaped or was lost; try a smaller --radius")

    original, normal = figure.subplots(1, 2)
    angles = np.linspace(0, 2 * np.pi, 200)
    for orbit, colour in zip(orbits, shades(len(orbits)), strict=True):
        original.plot(*orbit.original, ".", color=colour, markersize=2, rasterized=True)
        normal.plot(orbit.radius * np.cos(angles), orbit.radius * np.sin(angles), color="0.75", linewidth=0.6)
        normal.plot(*orbit.normal, ".", color=colour, markersize=2, rasterized=True)
    original.plot(*request.case["fixed_point"][request.drawn_variables], "k+")
    normal.plot(0, 0, "k+")

    across, up = (archive.variables[variable] for variable in request.drawn_variables)
    original.set(title="original coordinates", xlabel=across, ylabel=up, box_aspect=1)
    limit = 1.15 * orbits[-1].radius
    normal.set(title="normal coordinates", xlim=(-limit, limit), ylim=(-limit, limit), box_aspect=1)
    normal.set_xlabel(f"{numbered('q', plane, archive.planes)} (normal)")
    normal.set_ylabel(f"{numbered('p', plane, archive.planes)} (normal)")
    gone = len(tracked) - len(orbits)
    figure.suptitle(
        request.title() + (f"; {gone} of {len(tracked)} orbits escaped or were lost" if gone else "")
    )
