"""The datasets of some points, in memory."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from .case import CaseData
from .errors import SMALL_DEFECT, AccuracyWarning, StudyWarning
from .series import Floats

if TYPE_CHECKING:
    import xarray

    from ._engine import Results


class Result(Mapping[str, NDArray[Any]]):
    """Each dataset of an archive by name, as in `result["tune"]`, with the points first.

    Those that all points share, such as "tune_exponents", have only their own axes.
    """

    shape: tuple[int, ...]  # of the points
    order: int
    points: dict[str, Floats]  # the value of each parameter, and of the time, at each point
    variables: tuple[str, ...]
    knobs: tuple[str, ...]
    statuses: tuple[str, ...]  # the name of each value of `status`

    # A mapping would compare its arrays, and fail.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, results: Results, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self.order = results.order
        self.points = {
            name: np.reshape(values, shape) if len(values) != 1 else np.full(shape, values[0])
            for name, values in results.points.items()
        }
        self.statuses = tuple(_native.engine.statuses)
        self._labels = results.labels
        self.variables = tuple(self._labels["component"])
        self.knobs = tuple(self._labels["variable"][len(self.variables) :])
        self._arrays: dict[str, NDArray[Any]] = {}
        self._dimensions: dict[str, list[str]] = {}
        self._descriptions: dict[str, str] = {}
        for name, dataset in results.datasets.items():
            values, dimensions = dataset.values(), dataset.dimensions
            if dimensions[0] == "case":
                values = values.reshape(shape + values.shape[1:])
            kind = np.int8 if name == "status" else np.int32
            self._arrays[name] = values.astype(kind) if dataset.integer else values
            self._dimensions[name] = dimensions
            self._descriptions[name] = dataset.description

    def _stored_name(self, name: str) -> str:
        # A dataset that would clash with a parameter has a trailing underscore.
        while {name, f"{name}_low"} & self.points.keys() and f"{name}_" in self._arrays:
            name += "_"
        if name not in self._arrays:
            raise KeyError(f"the result has no dataset '{name}'; it has: {', '.join(self._arrays)}")
        return name

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._arrays[self._stored_name(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        names, counts = np.unique(self.status, return_counts=True)
        cases = ", ".join(f"{count} {name}" for name, count in zip(names, counts, strict=True))
        return f"<Result of shape {self.shape}, order {self.order}: {cases or 'no cases'}>"

    @property
    def status(self) -> NDArray[np.str_]:
        """The name of each point's status, as in `result.status == "ok"`."""
        return np.asarray(np.array(self.statuses)[self["status"]])

    @property
    def datasets(self) -> tuple[str, ...]:
        return tuple(self._arrays)

    def dimensions(self, name: str) -> tuple[str, ...]:
        """The names of a dataset's axes. Those of the points are "case", or "case_0", "case_1" and so on."""
        first, *rest = self._dimensions[self._stored_name(name)]
        return (*(self._point_dimensions() if first == "case" else [first]), *rest)

    def _point_dimensions(self) -> list[str]:
        return ["case"] if len(self.shape) == 1 else [f"case_{axis}" for axis in range(len(self.shape))]

    def case(self, *index: int) -> CaseData:
        """One point by its index, with the series that a case of an archive has. A lone point needs none."""
        if not index and self["status"].size == 1:
            index = (0,) * len(self.shape)
        if len(index) != len(self.shape):
            raise IndexError(f"the points have the shape {self.shape}, so give one index for each axis")
        self["status"][index]  # raises for an index that is out of range
        return _Point(self, index)

    def to_xarray(self) -> xarray.Dataset:
        """With the parameters as coordinates along the points. It shares this result's memory."""
        import xarray

        data = {
            name: xarray.Variable(self.dimensions(name), values, {"description": self._descriptions[name]})
            for name, values in self._arrays.items()
        }
        data["status"].attrs.update(
            flag_values=np.arange(len(self.statuses), dtype=np.int8), flag_meanings=" ".join(self.statuses)
        )
        sizes = {str(name): size for variable in data.values() for name, size in variable.sizes.items()}
        along = self._point_dimensions()
        coordinates: dict[str, Any] = {name: (along, values) for name, values in self.points.items()}
        for name, size in sizes.items():
            if name not in along:
                coordinates[name] = self._labels.get(name, np.arange(size))
        return xarray.Dataset(data, coordinates, {"order": self.order})


def with_warnings(result: Result) -> Result:
    """For the caller of our caller. Their texts are fixed, so that a loop gets each only once."""
    if (result["status"] == result.statuses.index("inaccurate")).any():
        message = "some points missed normal_form.tolerance; see their status and tune_error"
        warnings.warn(message, AccuracyWarning, stacklevel=3)
    if "symplectic_defect" in result.datasets and (result["symplectic_defect"] > SMALL_DEFECT).any():
        message = "some points are not symplectic, so their r^2 is not 2J; see symplectic_defect"
        warnings.warn(message, StudyWarning, stacklevel=3)
    return result


class _Point(CaseData):
    def __init__(self, result: Result, index: tuple[int, ...]) -> None:
        where = {name: float(values[index]) for name, values in result.points.items()}
        super().__init__(result, {**where, "order": result.order})
        self._result = result
        self._index = index

    def __getitem__(self, name: str) -> NDArray[Any]:
        shared = self._result._dimensions[self._result._stored_name(name)][0] != "case"
        return self._result[name] if shared else np.asarray(self._result[name][self._index])
