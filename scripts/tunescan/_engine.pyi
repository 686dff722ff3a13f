"""The types of engine/python/module.cpp."""

import enum
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

statuses: list[str]

class Existing(enum.Enum):
    refuse = 0
    replace = 1
    resume = 2

class Array:
    description: str
    dimensions: list[str]
    integer: bool
    def values(self) -> NDArray[np.float64]: ...

class Results:
    order: int
    points: dict[str, list[float]]
    datasets: dict[str, Array]
    labels: dict[str, list[str]]

class Study:
    @staticmethod
    def from_file(config: str | os.PathLike[str], overrides: Sequence[str], /) -> Study: ...
    @staticmethod
    def from_text(toml: str, overrides: Sequence[str], /) -> Study: ...
    def warnings(self) -> list[str]: ...
    def solve(
        self,
        columns: Mapping[str, NDArray[np.float64]],
        order: int | None,
        threads: int,
        progress: Callable[[int, int], None],
    ) -> Results: ...
    def scan(
        self,
        output: str | os.PathLike[str],
        existing: Existing,
        threads: int,
        progress: Callable[[int, int], None],
        warn: Callable[[str], None],
        /,
    ) -> tuple[Path, dict[str, int]]: ...

def normal_forms(
    coefficients: NDArray[np.float64],
    exponents: NDArray[np.intc],
    uncertainty: float,
    settings: Sequence[str],
    order: int | None,
    threads: int,
    progress: Callable[[int, int], None],
) -> Results: ...
