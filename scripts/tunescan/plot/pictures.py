"""The pictures by name, and the overview that holds all those that fit an archive."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from matplotlib.figure import Figure, FigureBase

from ..errors import ArchiveError
from .along_ring import draw_optics, draw_rdt
from .amplitude import draw_amplitude
from .footprint import draw_footprint
from .growth import draw_growth
from .orbits import draw_orbits
from .over_grid import draw_coefficient, draw_heatmap
from .portrait import draw_portrait
from .request import Request

Picture = Callable[[FigureBase, Request], None]

PICTURES: dict[str, Picture] = {
    "amplitude": draw_amplitude,
    "coefficient": draw_coefficient,
    "heatmap": draw_heatmap,
    "growth": draw_growth,
    "footprint": draw_footprint,
    "orbits": draw_orbits,
    "portrait": draw_portrait,
    "optics": draw_optics,
    "rdt": draw_rdt,
}


def _fitting(request: Request) -> list[Picture]:
    pictures: list[Picture] = []
    with suppress(ArchiveError):
        request.tune()
        pictures.append(draw_amplitude)
        if len(request.turning_planes) > 1 and request.plane in request.turning_planes:
            pictures.append(draw_footprint)
    with suppress(ArchiveError):
        for count, picture in ((1, draw_coefficient), (2, draw_heatmap)):
            request.scan_axes(count)
            pictures.append(picture)
    has_map = "map" in request.archive.datasets and np.isfinite(request.case["map"]).any()
    # With nothing else to draw, the growth picture says why.
    return [*pictures, draw_growth][:4] if has_map or draw_amplitude in pictures or not pictures else pictures


def draw(request: Request, name: str) -> Figure:
    pictures = _fitting(request) if name == "overview" else [PICTURES[name]]
    rows, columns = (2, 2) if len(pictures) == 4 else (1, len(pictures))
    figure = Figure(
        figsize=(9.6 if name in ("orbits", "portrait", "optics", "rdt") else 6.4 * columns, 5 * rows),
        layout="constrained",
    )
    for panel, picture in zip(figure.subfigures(rows, columns, squeeze=False).flat, pictures, strict=True):
        picture(panel, request)
    return figure
