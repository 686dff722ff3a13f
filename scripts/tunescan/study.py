"""A study's results at any points, in memory."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _config
from ._arrays import real_array, thread_count, whole_number
from ._config import Config, Overrides
from ._progress import Progress, Reporter
from .errors import StudyWarning
from .result import Result, with_warnings


class Study:
    """A config, which is a path or a dict, read once with the files that it names.

    The options are those of `run`. Tables and a lattice's shared maps are kept from one `solve` to the next.
    Threads may share a study. Bad input raises ValueError.
    """

    def __init__(
        self, config: Config, *, overrides: Overrides = (), threads: int = 0, progress: Progress = None
    ) -> None:
        recipe = _config.Recipe.of(config, overrides)
        self._study = recipe.read()
        self._recipe = recipe.from_anywhere()
        self._threads = thread_count(threads)
        self._progress = progress
        for message in self._study.warnings():
            warnings.warn(_config.without_lines(message), StudyWarning, stacklevel=2)

    def solve(self, /, *, order: int | None = None, **points: ArrayLike) -> Result:
        """Takes the values of the config's axes by name, as in `solve(k=[2, 3.5], time=1)`.

        They broadcast, and their shape comes first in each dataset. An axis with one value in the config may
        be left out. `order` is the config's highest by default.
        """
        arrays = {name: real_array(values, name) for name, values in points.items()}
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
            raise ValueError(f"the shapes of the points do not broadcast: {shapes}") from None
        columns = {
            name: (array if array.size == 1 else np.broadcast_to(array, shape)).astype(float).ravel()
            for name, array in arrays.items()
        }
        with Reporter(self._progress) as reporter, _config.plain_messages():
            results = self._study.solve(columns, whole_number(order, "order"), self._threads, reporter)
        return with_warnings(Result(results, shape))

    # A copy in another process, such as a worker of an optimiser, reads the config again.
    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_study"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._study = self._recipe.read()
