"""The tunes of two planes over a range of amplitudes, on the lines of their resonances."""

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..errors import ArchiveError
from ..series import Floats
from .reach import reach, reach_in_plane
from .request import Request
from .style import numbered

_MOST_LINES = 14
_HIGHEST_RESONANCE = 16


def resonance_lines(order: int, box: Floats, flow: bool) -> Iterator[tuple[tuple[int, int, int], Floats]]:
    """Each line a Q1 + b Q2 = p of that order through `box`, with its ends. A flow has only p = 0.

    The rows of `box` are the ranges of Q1 and Q2.
    """
    for a in range(order + 1):
        for b in {order - a, a - order} if a > 0 else {order}:
            corners = np.add.outer(a * box[0], b * box[1])
            for p in range(math.floor(corners.min()) + 1, math.ceil(corners.max())):
                if math.gcd(a, b, p) > 1 or (flow and p != 0):
                    continue
                if b == 0:
                    yield (a, b, p), np.array([[p / a, p / a], box[1]])
                else:
                    x = box[0] if a == 0 else np.clip((p - b * box[1]) / a, *box[0])
                    yield (a, b, p), np.array([x, (p - a * x) / b])


def _equation(multiples: tuple[int, int, int], names: list[str]) -> str:
    terms = zip(multiples[:2], names, strict=True)
    left = "".join(f" {'−' if n < 0 else '+'} {abs(n) if abs(n) > 1 else ''}{name}" for n, name in terms if n)
    return f"{left.removeprefix(' + ')} = {multiples[2]}".replace("-", "−")


def _lowest_lines(box: Floats, flow: bool) -> list[tuple[tuple[int, int, int], Floats]]:
    lines: list[tuple[tuple[int, int, int], Floats]] = []
    for order in range(1, _HIGHEST_RESONANCE + 1):
        more = list(resonance_lines(order, box, flow))
        if lines and len(lines) + len(more) > _MOST_LINES:
            break
        lines += more
    return lines


def _draw_resonances(axes: Axes, box: Floats, flow: bool, names: list[str], footprint: Floats) -> None:
    """Each label goes where its line is farthest from other lines, labels, the footprint and the frame."""

    def in_box(points: Floats) -> Floats:
        return np.asarray((points - box[:, :1]) / np.ptp(box, axis=1, keepdims=True))

    lines = _lowest_lines(box, flow)
    shares = np.linspace(0, 1, 60)
    samples = [ends @ np.array([shares, 1 - shares]) for _, ends in lines]
    taken = [footprint]
    for i, (multiples, ends) in enumerate(lines):
        order = abs(multiples[0]) + abs(multiples[1])
        axes.plot(*ends, color="0.4", linewidth=max(2 - 0.2 * order, 0.4), zorder=1)
        places = in_box(samples[i])
        if np.linalg.norm(places[:, 0] - places[:, -1]) < 0.3:  # it only cuts a corner
            continue
        others = in_box(np.hstack([*taken, *samples[:i], *samples[i + 1 :]]))
        room = np.linalg.norm(places[:, :, None] - others[:, None, :], axis=0).min(axis=1)
        room = np.minimum(room, np.minimum(places, 1 - places).min(axis=0) - 0.04)
        x, y = samples[i][:, room.argmax()]
        run, rise = ends[:, ends[0].argmax()] - ends[:, ends[0].argmin()]
        angle = math.degrees(math.atan2(rise, run)) if run else 90
        label = axes.text(x, y, _equation(multiples, names), fontsize="x-small", color="0.25", clip_on=True)
        label.set(rotation=angle, transform_rotates_text=True, rotation_mode="anchor", ha="center")
        label.set(va="bottom", in_layout=False)
        taken.append(np.array([[x], [y]]))


def draw_footprint(figure: FigureBase, request: Request) -> None:
    planes = request.archive.planes
    if planes < 2:
        raise ArchiveError("a footprint needs two planes, and this system has one")
    turning = request.turning_planes
    if len(turning) < 2 or request.plane not in turning:
        raise ArchiveError("a footprint needs two planes that turn, and --plane among them")
    pair = sorted([request.plane, turning[(turning.index(request.plane) + 1) % len(turning)]])
    tune = request.tune()

    angles = np.linspace(0, np.pi / 2, 41)
    rays = np.zeros((planes, len(angles)))
    rays[pair] = np.cos(angles), np.sin(angles)
    if request.radius:
        rays *= request.radius
    else:
        rays[pair] *= [[reach_in_plane(tune, plane)] for plane in pair]
        rays *= 0.7 * min(reach(tune, ray) for ray in rays.T)
    shares = np.linspace(0, 1, 41)
    x, y = tune(*(rays[:, :, None] * np.sqrt(shares)))[pair]

    axes = figure.subplots()
    mesh = axes.pcolormesh(
        x, y, np.broadcast_to(shares, x.shape), shading="gouraud", rasterized=True, zorder=0.5
    )
    for lines in ((x[::5].T, y[::5].T), (x[:, ::5], y[:, ::5])):
        axes.plot(*lines, color="white", linewidth=0.4, zorder=0.6)
    radii = [numbered("r", plane, planes) for plane in pair]
    for edge, plane, name, colour in zip((0, -1), pair, radii, ("#e41a1c", "#ff7f00"), strict=True):
        axes.plot(x[edge], y[edge], color=colour, label=f"{name} alone, up to {rays[plane, edge]:.3g}")
    axes.plot(x[0, 0], y[0, 0], "k*", markersize=9, label="linear tunes")
    figure.colorbar(mesh, ax=axes, label=f"r² as a share of the largest ({request.radius_note()})")

    box = np.array([[each.min(), each.max()] for each in (x, y)])
    box += np.array([-1, 1]) * max(0.25 * float(np.ptp(box, axis=1).max()), 1e-3)
    names = [numbered("Q", plane, planes) for plane in pair]
    _draw_resonances(axes, box, "time" in request.archive.axes, names, np.array([x.ravel(), y.ravel()]))
    axes.set(title=request.title(), xlim=box[0], ylim=box[1], xlabel=names[0], ylabel=names[1])
    axes.grid(False)
    figure.legend(loc="outside lower center", ncols=3, fontsize="small", frameon=False)
