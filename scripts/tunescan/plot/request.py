"""What the user asked to see, and the choices made for what they left open."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..archive import Archive, Case
from ..errors import ArchiveError, unknown_name
from ..series import Series

_SMALL_DEFECT = 1e-6  # as in the program's summary


@dataclass
class Request:
    archive: Archive
    where: dict[str, float] = field(default_factory=dict)
    plane: int = 0
    radius: float | None = None
    along: list[str] = field(default_factory=list)
    dataset: str | None = None
    component: str | None = None
    powers: list[int] | None = None
    entry: int = 0
    program: str | None = None  # that tracks orbits; None to do without
    variables: list[str] = field(default_factory=list)  # that orbits are drawn in; by default the plane's

    def __post_init__(self) -> None:
        self.where = self.archive.locate(self.where)
        if self.plane not in range(self.archive.planes):
            raise ArchiveError(f"--plane must be from 0 to {self.archive.planes - 1}, not {self.plane}")
        for name in self.along:
            if name not in self.archive.axes:
                raise unknown_name("axis", name, self.archive.axes)
        for name in self.variables:
            if name not in self.archive.variables:
                raise unknown_name("variable", name, self.archive.variables)
        if self.variables and not len(set(self.variables)) == len(self.variables) == 2:
            raise ArchiveError("--variables needs two different names, such as x,y")
        if len(set(self.along)) < len(self.along):
            raise ArchiveError("--along names an axis twice")

    @cached_property
    def case(self) -> Case:
        """Of the cases with the best status that `where` allows, the nearest to the middle of the grid."""
        archive = self.archive
        status = archive.read("status", **self.where)
        ranked = (
            status == archive.statuses.index(name) for name in ("ok", "resonant", "inaccurate", "unstable")
        )
        candidates = np.argwhere(next((mask for mask in ranked if mask.any()), status == status))
        # Slightly off the middle, where a symmetric scan has its special case.
        distance = ((candidates / np.maximum(np.array(status.shape) - 1, 1) - 0.45) ** 2).sum(axis=1)
        free = [name for name in archive.axes if name not in self.where]
        if "time" in free:  # nothing moves in a time of zero
            distance += 10 * len(free) * (archive.axes["time"][candidates[:, free.index("time")]] == 0)
        chosen = zip(free, candidates[distance.argmin()], strict=True)
        return archive.case(**self.where, **{name: archive.axes[name][i] for name, i in chosen})

    @property
    def turning_planes(self) -> list[int]:
        return [plane for plane, real in enumerate(self.case.real_planes) if not real]

    @property
    def drawn_variables(self) -> list[int]:
        chosen = [self.archive.variables.index(name) for name in self.variables]
        return chosen or [2 * self.plane, 2 * self.plane + 1]

    def tune(self, name: str = "tune") -> Series:
        """The known terms of the case's tune, or of its growth."""
        tune = self.case.series(name).known()
        if np.isnan(tune.coefficients).any():
            raise ArchiveError(f"the case {self.title()} has no tunes")
        return tune

    def radius_note(self, *varied: str) -> str:
        """What r is, in the case or along some axes through it."""
        if "symplectic_defect" in self.archive.datasets:
            defects = self.archive.read("symplectic_defect", **self.fixed(*varied))
            if np.any(defects > _SMALL_DEFECT):
                return "not symplectic: r² ≠ 2J"
        return "r² = 2J"

    def scan_axes(self, count: int) -> list[str]:
        """The axes to draw over: those of --along, then the longest that --where leaves open."""
        sizes = {name: len(values) for name, values in self.archive.axes.items()}
        free = [name for name in sizes if sizes[name] > 1 and name not in (*self.where, *self.along)]
        longest = sorted(free, key=lambda name: -sizes[name])[: max(count - len(self.along), 0)]
        names = [*self.along, *(name for name in free if name in longest)][:count]
        if len(names) < count or any(sizes[name] < 2 for name in names):
            needed = "an axis" if count == 1 else "two axes"
            raise ArchiveError(f"this picture needs {needed} with several values that --where leaves open")
        return names

    def fixed(self, *varied: str) -> dict[str, float]:
        return {name: value for name, value in self.case.where.items() if name not in varied}

    def title(self, *varied: str) -> str:
        text = ", ".join(f"{name} = {value:.10g}" for name, value in self.fixed(*varied).items())
        text = re.sub(r"(.{30,50},) (?=.{12})", "\\1\n", text)  # a panel is only so wide
        whole_case = not set(varied) & self.archive.axes.keys()
        return f"{text} ({self.case.status})" if whole_case and self.case.status != "ok" else text
