"""The results of one point at one order, as series that can be evaluated."""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .errors import AccuracyWarning, ArchiveError
from .hamiltonian import in_real_coordinates
from .series import Series

# The dataset that gives the powers along a dimension.
POWERS = {"term": "tune_exponents", "monomial": "exponents", "knob_monomial": "knob_exponents"}


class Source(Protocol):
    """An archive, or a result in memory."""

    variables: tuple[str, ...]
    knobs: tuple[str, ...]
    statuses: tuple[str, ...]

    @property
    def datasets(self) -> tuple[str, ...]: ...

    def dimensions(self, name: str) -> tuple[str, ...]: ...


class CaseData(ABC):
    def __init__(self, source: Source, where: dict[str, float]) -> None:
        self._source = source
        self.where = where
        self.order = int(where["order"])

    def __repr__(self) -> str:
        return f"<Case {', '.join(f'{name} = {value:.12g}' for name, value in self.where.items())}>"

    @abstractmethod
    def __getitem__(self, name: str) -> NDArray[Any]:
        """This case's part of any dataset, such as `case["twiss_beta"]`."""

    @property
    def status(self) -> str:
        return self._source.statuses[int(self["status"])]

    @property
    def tune(self) -> Series:
        """Each plane's tune in turns, from the radii r = sqrt(2J) of all planes."""
        return self.series("tune")

    @property
    def real_planes(self) -> tuple[bool, ...]:
        """Whether each plane is a saddle or node, which has no Twiss parameters."""
        solved = self.status in ("ok", "resonant", "inaccurate")
        return tuple(solved and bool(np.isnan(beta)) for beta in self["twiss_beta"])

    @property
    def growth(self) -> Series:
        """The logarithm of each plane's larger multiplier, from the radii of all planes."""
        return self.series("growth")

    @property
    def normal_hamiltonian(self) -> Series:
        """The Hamiltonian of the normal form, from the normal coordinates."""
        parts = self["normal_hamiltonian"]
        exponents = self["normal_hamiltonian_exponents"].astype(np.int64)
        return in_real_coordinates(exponents, parts, self.real_planes, self._source.knobs)

    @property
    def map(self) -> Series:
        """The next point, from the displacements from the fixed point."""
        return self.series("map")

    @property
    def transform(self) -> Series:
        """Normal coordinates, from the displacements."""
        return self.series("transform")

    @property
    def inverse_transform(self) -> Series:
        """Displacements, from normal coordinates."""
        return self.series("inverse_transform")

    @property
    def normal_map(self) -> Series:
        """The next normal coordinates, from the present ones."""
        return self.series("normal_map")

    def series(self, name: str) -> Series:
        """Any dataset of Taylor coefficients, such as "tune_original", "damping" or "fixed_point_series"."""
        if name == "normal_hamiltonian":
            return self.normal_hamiltonian
        source = self._source
        planes = len(source.variables) // 2
        kind = (source.dimensions(name) or ("",))[-1]
        if kind not in POWERS:
            raise ArchiveError(f"{name} is not a series")
        if self.status == "inaccurate":
            warnings.warn(f"{self} missed its tolerance; see tune_error", AccuracyWarning, stacklevel=3)
        exponents = self[POWERS[kind]].astype(np.int64)
        variables = source.variables if kind == "monomial" else ()
        if kind == "term":
            exponents[:, :planes] *= 2
            variables = tuple(f"r{plane + 1}" for plane in range(planes))
        errors = self[f"{name}_error"] if f"{name}_error" in source.datasets else None
        signed = tuple(j for j, real in enumerate(self.real_planes) if real and kind == "term")
        series = Series(variables, source.knobs, exponents, self[name], errors, signed)
        # The order may not determine this one's highest degree, which would make every value NaN.
        if name == "tune_original" and np.isnan(series.coefficients[:, series.degrees == self.order]).any():
            return series.truncated(self.order - 1)
        return series
