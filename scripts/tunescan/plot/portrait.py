"""The level curves of the normal Hamiltonian of one resonance, beside tracked orbits."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..errors import ArchiveError
from ..series import Floats, Integers, Series
from .request import Request
from .style import numbered, shades
from .tracking import track_from

_ORBITS = 7  # from each of two phases
_GRID = 241


def _resonance(request: Request) -> Integers:
    """The multiples of the tunes in the one resonance that the Hamiltonian holds."""
    case = request.case
    if "normal_hamiltonian" not in request.archive.datasets:
        raise ArchiveError("a portrait needs normal_hamiltonian in output.store")
    if np.isnan(case["normal_hamiltonian"]).any():
        raise ArchiveError(f"the case {request.title()} has no normal Hamiltonian")
    driven = np.hypot(*case["normal_hamiltonian"].T) > case["normal_hamiltonian_error"]
    powers = case["normal_hamiltonian_exponents"][driven, : len(request.archive.variables)]
    count = np.linalg.matrix_rank(powers[:, ::2] - powers[:, 1::2]) if driven.any() else 0
    multiples = case["resonance"].astype(np.int64)
    if count != 1 or not multiples.any():
        raise ArchiveError(
            f"a portrait needs one driven resonance, and the case {request.title()} has {count}; "
            "see normal_form.keep"
        )
    if multiples[np.array(case.real_planes)].any():
        raise ArchiveError("a portrait needs a resonance between planes that turn")
    return np.asarray(multiples)


def _reach(hamiltonian: Series) -> float:
    """The radius at which later terms are as large as the first nonlinear one."""
    sizes = np.zeros(hamiltonian.degrees.max() + 1)
    at_rest = ~hamiltonian.exponents[:, len(hamiltonian.variables) :].any(axis=1)
    np.maximum.at(sizes, hamiltonian.degrees[at_rest], np.abs(hamiltonian.coefficients[0, at_rest]))
    degrees = np.flatnonzero(sizes[3:]) + 3
    if len(degrees) == 0:
        return 1.0
    first, later = degrees[0], degrees[1:]
    # A single term has no scale but that of a phase advance of one radian.
    return float(
        min([sizes[first] ** (-1 / (first - 2)), *(sizes[first] / sizes[later]) ** (1 / (later - first))])
    )


@dataclass
class _View(ABC):
    """Two coordinates in which the resonance has one degree of freedom."""

    multiples: Integers
    radius: float

    @abstractmethod
    def actions(self, share: Floats) -> Floats:
        """Each plane's r^2, a share of the way through the picture."""

    @abstractmethod
    def project(self, normal: Floats) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def grid(self) -> tuple[Floats, Floats, Floats]:
        """Both coordinates, and the normal coordinates there."""

    @abstractmethod
    def label(self, axes: Axes) -> None: ...

    @property
    def plane(self) -> int:
        return int(np.flatnonzero(self.multiples)[0])

    def normal(self, share: Floats, phase: Floats) -> Floats:
        """The point at which the resonance has this phase."""
        share, phase = np.broadcast_arrays(share, phase)
        points = np.sqrt(self.actions(share)).astype(complex)
        points[self.plane] *= np.exp(1j * phase / self.multiples[self.plane])
        return np.stack([points.real, points.imag], axis=1).reshape(-1, *share.shape)


class _OnePlane(_View):
    def actions(self, share: Floats) -> Floats:
        return np.asarray(np.multiply.outer(self.multiples != 0, (self.radius * share) ** 2))

    def project(self, normal: Floats) -> tuple[Floats, Floats]:
        return normal[2 * self.plane], normal[2 * self.plane + 1]

    def grid(self) -> tuple[Floats, Floats, Floats]:
        normal = np.zeros((2 * len(self.multiples), _GRID, _GRID))
        normal[2 * self.plane : 2 * self.plane + 2] = np.meshgrid(
            *[np.linspace(-1, 1, _GRID) * self.radius] * 2
        )
        return (*self.project(normal), normal)

    def label(self, axes: Axes) -> None:
        q, p = (f"{numbered(letter, self.plane, len(self.multiples))} (normal)" for letter in "qp")
        axes.set(xlabel=q, ylabel=p, xlim=(-self.radius, self.radius), ylim=(-self.radius, self.radius))


class _Coupling(_View):
    """The actions change in the ratio of the multiples, so one of them tells all."""

    def actions(self, share: Floats) -> Floats:
        unit = self.radius**2 / np.abs(self.multiples).max()
        start = np.maximum(-self.multiples, 0).reshape(-1, *[1] * share.ndim)
        return np.asarray(unit * (start + np.multiply.outer(self.multiples, share)))

    def project(self, normal: Floats) -> tuple[Floats, Floats]:
        points = normal[::2] + 1j * normal[1::2]
        return np.angle(np.exp(1j * self.multiples @ np.angle(points))), np.abs(points[self.plane]) ** 2

    def grid(self) -> tuple[Floats, Floats, Floats]:
        phase, share = np.meshgrid(np.linspace(-np.pi, np.pi, _GRID), np.linspace(0, 1, _GRID))
        return phase, self.actions(share)[self.plane], self.normal(share, phase)

    def label(self, axes: Axes) -> None:
        planes = len(self.multiples)
        terms = (f"{n:+d} {numbered('φ', j, planes)}" for j, n in enumerate(self.multiples) if n)
        axes.set(xlabel=" ".join(terms).removeprefix("+").replace("-", "−"), xlim=(-np.pi, np.pi))
        axes.set(
            ylabel=f"{numbered('r', self.plane, planes)}² = 2J",
            ylim=(0, self.actions(np.ones(()))[self.plane]),
        )


def _default_radius(hamiltonian: Series, multiples: Integers) -> float:
    """In one plane, a little beyond the nearest islands or separatrix, if the series reaches them."""
    reach = _reach(hamiltonian)
    if np.count_nonzero(multiples) > 1:
        return 0.2 * reach
    shares = np.geomspace(1e-4, 0.5, 400)
    energy = hamiltonian(*_OnePlane(multiples, reach).normal(shares, np.linspace(0, 2 * np.pi, 32)[:, None]))[
        0
    ]
    rising = np.diff(energy) > 0
    turning = np.flatnonzero((rising != rising[:, :1]).any(axis=0))
    return float(reach * (1.7 * shares[turning[0]] if turning.size else 0.2))


def _turns(request: Request, view: _View, energy: Floats) -> int:
    """For a few rounds of the slow motion, whose rate is the change of the energy with the action."""
    rate = np.ptp(energy) / view.radius**2 * abs(request.case.where.get("time", 1))
    return int(np.clip(20 / max(rate, 1e-9), 500, 10_000))


def draw_portrait(figure: FigureBase, request: Request) -> None:
    multiples = _resonance(request)
    hamiltonian = request.case.normal_hamiltonian
    kind = _OnePlane if np.count_nonzero(multiples) == 1 else _Coupling
    view = kind(multiples, request.radius or _default_radius(hamiltonian, multiples))
    x, y, normal = view.grid()
    energy = hamiltonian(*normal)[0]

    # At the lowest and highest energy of a ring, where islands and separatrices cross it.
    phases = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    ring = hamiltonian(*view.normal(np.array(0.5), phases))[0]
    shares = (np.arange(_ORBITS)[:, None] + np.array([0.4, 0.8])) / _ORBITS
    starts = view.normal(shares, phases[[ring.argmin(), ring.argmax()]]).reshape(len(normal), -1)
    levels = hamiltonian(*starts)[0]
    order = np.argsort(levels)
    colours = shades(len(order))

    panels = figure.subplots(1, 1 if request.program is None else 2, squeeze=False)[0]
    for level, colour in zip(levels[order], colours, strict=True):
        panels[0].contour(x, y, energy, [level], colors=[colour], linewidths=1, linestyles="solid")
    for axes, title in zip(
        panels, ("level curves of the normal Hamiltonian", "tracked orbits"), strict=False
    ):
        view.label(axes)
        axes.set(title=title, box_aspect=1)
    for start, colour in zip(starts.T[order], colours, strict=True):
        if request.program is not None:
            points = view.project(track_from(request, start, _turns(request, view, energy)))
            panels[1].plot(*points, ".", color=colour, markersize=1.5, rasterized=True)
    figure.suptitle(request.title())
