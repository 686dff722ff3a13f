"""An archive and its cases. Nothing is read until it is asked for."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ._reader import Reader, read_slice
from .case import CaseData
from .errors import ArchiveError, unknown_name
from .series import Floats

FORMAT_VERSION = 1


def _text(value: object) -> str:
    return value.decode() if isinstance(value, bytes) else value if isinstance(value, str) else ""


def _position(name: str, axis: Floats, value: float) -> int:
    nearest = int(np.argmin(np.abs(axis - value)))
    # As in `tunescan show`, ten digits are enough to name a value.
    if not (np.isfinite(value) and abs(axis[nearest] - value) <= 1e-9 * abs(value)):
        raise ArchiveError(f"{name} = {value:.12g} is not on the grid; the nearest is {axis[nearest]:.12g}")
    return nearest


class Archive:
    """A file that `tunescan run` or `tunescan merge` wrote, finished or not."""

    path: Path
    config: str  # the study's text, with its overrides
    orders: tuple[int, ...]
    axes: dict[str, Floats]  # the values of each parameter, then of the time
    variables: tuple[str, ...]
    knobs: tuple[str, ...]
    statuses: tuple[str, ...]  # the name of each value of `status`

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        try:
            with ExitStack() as opened:
                self._file = opened.enter_context(h5py.File(opened.enter_context(Reader(self.path)), "r"))
                self._opened = opened.pop_all()
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else "not an HDF5 file, or one that is cut off"
            raise ArchiveError(f"{self.path}: {cause}") from error
        try:
            self._read_header()
        except (ArchiveError, KeyError, OSError) as error:
            self.close()
            cause = str(error) if isinstance(error, ArchiveError) else f"the archive is damaged: {error}"
            raise ArchiveError(f"{self.path}: {cause}") from error

    def _read_header(self) -> None:
        attributes = self._file.attrs
        if _text(attributes.get("format")) != "tunescan":
            raise ArchiveError("an HDF5 file, but not a tunescan archive")
        if attributes["format_version"] > FORMAT_VERSION:
            raise ArchiveError("written in a newer format; update the tunescan package")
        if "shard_count" in attributes:
            raise ArchiveError("this is one shard; join all of them with `tunescan merge` first")
        self.config = _text(attributes["config"])
        self.orders = tuple(int(order) for order in np.atleast_1d(attributes["orders"]))
        group = self._group(None)
        self.axes = {name: group[name][()] for name in _text(attributes["axes"]).split()}
        self.variables = self.labels("component")
        self.knobs = self.labels("variable")[len(self.variables) :]
        self.statuses = tuple(_text(group["status"].attrs["flag_meanings"]).split())

    def close(self) -> None:
        self._opened.close()

    def __enter__(self) -> Archive:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        axes = "".join(f", {name}: {len(values)}" for name, values in self.axes.items())
        return f"<Archive {self.path}{axes}, orders {self.orders}>"

    @property
    def planes(self) -> int:
        return len(self.variables) // 2

    @property
    def datasets(self) -> tuple[str, ...]:
        """The names that read() takes."""
        return tuple(name for name, dataset in self._group(None).items() if not dataset.is_scale)

    def labels(self, dimension: str) -> tuple[str, ...]:
        """The names along a labelled dimension, such as "component"."""
        return tuple(_text(label) for label in self._group(None)[dimension][()])

    def dimensions(self, name: str) -> tuple[str, ...]:
        """The names of a dataset's axes, those of the grid first."""
        return tuple(scales[0].name.rpartition("/")[2] for scales in self._dataset(name, None).dims)

    def read(self, name: str, /, **where: float) -> NDArray[Any]:
        """Reads a slice of a dataset, such as `read("tune", time=1, plane=0, term=2)`.

        Axes of the grid are chosen by value and other dimensions by index. Those not named are kept whole.
        `order` is the highest by default. What a pending case holds reads as NaN.
        """
        order = where.pop("order", None)
        dataset = self._dataset(name, order)
        dimensions = self.dimensions(name)
        for key in where.keys() - {*dimensions, *self.axes}:
            raise unknown_name(f"axis of {name} named", key, [*dimensions, "order"])
        index: list[int | slice] = []
        for dimension, size in zip(dimensions, dataset.shape, strict=True):
            if dimension not in where:
                index.append(slice(None))
            elif dimension in self.axes:
                index.append(_position(dimension, self.axes[dimension], where[dimension]))
            elif where[dimension] in range(size):
                index.append(int(where[dimension]))
            else:
                raise ArchiveError(f"{dimension} must be from 0 to {size - 1}, not {where[dimension]}")
        if dataset.dtype.kind != "f":
            return read_slice(dataset, index)
        # A status is written after its data, so it is read before them.
        status = read_slice(self._dataset("status", order), index[: len(self.axes)])
        values = read_slice(dataset, index)
        values[status == self.statuses.index("pending")] = np.nan
        return values

    def locate(self, where: Mapping[str, float]) -> dict[str, float]:
        """The exact grid values, and the order, that `where` names."""
        axes = {**self.axes, "order": np.array(self.orders)}
        for key in where.keys() - axes.keys():
            raise unknown_name("axis", key, axes)
        return {
            name: values[_position(name, values, where[name])].item()
            for name, values in axes.items()
            if name in where
        }

    def case(self, /, **where: float) -> Case:
        """One case, by value. An axis with one value may be left out, and the order if it is the highest."""
        defaults = {name: values[0] for name, values in self.axes.items() if len(values) == 1}
        exact = self.locate({"order": self.orders[-1], **defaults, **where})
        if missing := [f"{name}={values[0]:.12g}" for name, values in self.axes.items() if name not in exact]:
            raise ArchiveError(f"this needs one case; choose it by adding, for example, {', '.join(missing)}")
        return Case(self, exact)

    def _group(self, order: float | None) -> h5py.Group:
        if not self._file:
            raise ArchiveError(f"{self.path} has been closed")
        chosen = -1 if order is None else _position("order", np.array(self.orders), order)
        return self._file[f"order_{self.orders[chosen]}"]

    def _dataset(self, name: str, order: float | None) -> h5py.Dataset:
        group = self._group(order)
        # A dataset that would clash with a parameter has a trailing underscore.
        while {name, f"{name}_low"} & self.axes.keys() and f"{name}_" in group:
            name += "_"
        if name not in group or group[name].is_scale:
            stored = (each for each in self.datasets if each in group)
            raise ArchiveError(f"{self.path} does not store '{name}'; it has: {', '.join(stored)}")
        return group[name]


class Case(CaseData):
    """One point of the grid at one order. It needs its archive to be open; the series it gives do not."""

    def __init__(self, archive: Archive, where: dict[str, float]) -> None:
        super().__init__(archive, where)
        self.archive = archive

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.archive.read(name, **self.where)
