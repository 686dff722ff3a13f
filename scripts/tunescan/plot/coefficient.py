"""Which one number of every case a picture over the grid shows."""

from dataclasses import dataclass

import numpy as np

from ..case import POWERS
from ..errors import ArchiveError, unknown_name
from .along_ring import rdt_rows
from .request import Request
from .style import numbered, power

LABELLED = ("component", "transverse", "part")  # the dimensions that --component chooses from


@dataclass(frozen=True)
class Coefficient:
    dataset: str
    index: dict[str, int]  # along each dimension within a case
    label: str


def _term(request: Request, dimension: str) -> tuple[int, str]:
    archive = request.archive
    exponents = archive.read(POWERS[dimension], order=request.case.order)
    radii = [numbered("r", plane, archive.planes) for plane in range(archive.planes)]
    names = [*{"term": radii, "monomial": archive.variables}.get(dimension, ()), *archive.knobs]
    doubled = archive.planes if dimension == "term" else 0

    # By default the first tune shift or the first linear term, if the order has it.
    wanted = np.zeros(len(names), dtype=int)
    if request.powers is None:
        wanted[request.plane if doubled else 0] = 1
    elif len(request.powers) <= len(names):
        wanted[: len(request.powers)] = request.powers
    else:
        variables = ", ".join(power(name, 2 if i < doubled else 1) for i, name in enumerate(names))
        raise ArchiveError(f"--powers takes at most one number for each of: {variables}")
    rows = np.flatnonzero((exponents == wanted).all(axis=1))
    if rows.size == 0 and request.powers is not None:
        raise ArchiveError(f"order {request.case.order} has no term with the powers {request.powers}")
    row = int(rows[0]) if rows.size else 0

    factors = [power(names[i], n * (2 if i < doubled else 1)) for i, n in enumerate(exponents[row]) if n]
    if not factors:
        return row, "constant term"
    free = [name for name in archive.axes if name not in request.where]
    note = f" ({request.radius_note(*free)})" if exponents[row, :doubled].any() else ""
    return row, f"coefficient of {' '.join(factors)}{note}"


def _default_dataset(request: Request) -> str:
    """A study that keeps a resonance is about its strength, and may have no tune shift at all."""
    names = ["tune", "map", "twiss_beta"]
    if request.powers is None and request.case.status == "resonant":
        names.insert(0, "driving_terms")
    if request.plane not in request.turning_planes:
        names.insert(0, "growth")
    return next(name for name in names if name in request.archive.datasets)


def choose_coefficient(request: Request) -> Coefficient:
    archive = request.archive
    dataset = request.dataset or _default_dataset(request)
    dimensions = archive.dimensions(dataset)
    if dimensions[: len(archive.axes)] != tuple(archive.axes):
        raise ArchiveError(f"{dataset} is the same for every case")
    for flag, value, fitting in (
        ("--powers", request.powers, {*POWERS, "rdt_term"}),
        ("--component", request.component, set(LABELLED)),
    ):
        if value is not None and fitting.isdisjoint(dimensions):
            raise ArchiveError(f"{flag} does not apply to {dataset}")

    index, words = {}, [dataset]
    for dimension in dimensions[len(archive.axes) :]:
        if dimension == "plane":
            index[dimension] = request.plane
            words[0] += f" of {numbered('Q', request.plane, archive.planes)}" if archive.planes > 1 else ""
        elif dimension in POWERS:
            index[dimension], term = _term(request, dimension)
            words.append(term)
        elif dimension == "rdt_term":
            term, index[dimension] = next(iter(rdt_rows(request).items()))
            words.append(term)
        elif dimension in LABELLED:
            labels = archive.labels(dimension)
            label = request.component or labels[0]
            if label not in labels:
                raise unknown_name(dimension, label, labels)
            index[dimension] = labels.index(label)
            words[0] += f"[{label}]"
        else:
            index[dimension] = request.entry
            words.append(f"{dimension.replace('_', ' ')} {request.entry}")
    return Coefficient(dataset, index, ", ".join(words).replace("tune of Q", "tune Q"))
