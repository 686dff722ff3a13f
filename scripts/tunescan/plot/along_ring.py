"""Optics and driving terms at the observed elements of a lattice."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ..errors import ArchiveError
from ..series import Floats
from .request import Request
from .style import add_legend, power

MOST_TERMS = 6


def _positions(request: Request) -> Floats:
    if "observed_s" not in (name.rstrip("_") for name in request.archive.datasets):
        raise ArchiveError("this picture needs a lattice, with elements in output.observe")
    positions: Floats = request.case["observed_s"]
    if np.isnan(positions).any():
        raise ArchiveError(f"the case {request.title()} has no optics")
    return positions


def _draw(axes: Axes, positions: Floats, values: Floats, label: str) -> None:
    axes.plot(
        positions, values, ".-" if len(positions) <= 200 else "-", markersize=4, linewidth=1, label=label
    )


def rdt_rows(request: Request) -> dict[str, int]:
    """The row of the term that --powers names; without it, of each term of degree 3 that has no knob."""
    archive, size = request.archive, len(request.archive.variables)
    exponents = request.case["rdt_exponents"]
    rows = {}
    for row, powers in enumerate(exponents.tolist()):
        if request.powers is None:
            # Of two conjugate terms, which have one size, the usual one comes first.
            conjugate = [powers[i ^ 1] for i in range(size)]
            wanted = sum(powers) == 3 and not any(powers[size:]) and powers[:size] > conjugate
        else:
            wanted = powers == request.powers + [0] * (len(powers) - len(request.powers))
        if wanted:
            knobs = (power(name, n) for name, n in zip(archive.knobs, powers[size:], strict=True) if n)
            rows[" ".join(["f" + "".join(map(str, powers[:size])), *knobs])] = row
    if not rows:
        raise ArchiveError(f"order {request.case.order} has no driving term with the powers {request.powers}")
    return rows


def draw_optics(figure: FigureBase, request: Request) -> None:
    positions, case = _positions(request), request.case
    orbit = case["observed_orbit"][:, [0, 2]]
    panels = {"β (m)": case["observed_beta"][:, :2], "dispersion (m)": case["observed_dispersion"][:, [0, 2]]}
    if np.abs(orbit).max() > 0:
        panels["closed orbit (m)"] = orbit
    all_axes = figure.subplots(len(panels), sharex=True)
    for axes, (label, values) in zip(all_axes, panels.items(), strict=True):
        for plane, name in enumerate("xy"):
            _draw(axes, positions, values[:, plane], name)
        axes.set(ylabel=label)
    add_legend(all_axes[0])
    all_axes[0].set(title=request.title(), ylim=(0, None))
    all_axes[-1].set(xlabel="s (m)")


def draw_rdt(figure: FigureBase, request: Request) -> None:
    positions = _positions(request)
    terms = request.case["observed_rdt"] @ np.array([1, 1j])
    rows = rdt_rows(request)
    axes = figure.subplots()
    largest = {name: np.nan_to_num(np.abs(terms[:, row])).max() for name, row in rows.items()}
    # What a symmetry forbids is zero, or rounding.
    shown = [name for name in rows if largest[name] >= 1e-9 * max(largest.values())]
    for name in sorted(shown, key=lambda name: -largest[name])[:MOST_TERMS]:
        _draw(axes, positions, np.abs(terms[:, rows[name]]), f"|{name}|")
        if request.powers is not None:
            _draw(axes, positions, terms[:, rows[name]].real, "real part")
            _draw(axes, positions, terms[:, rows[name]].imag, "imaginary part")
    axes.set(title=request.title(), xlabel="s (m)", ylabel="driving term")
    add_legend(axes)
