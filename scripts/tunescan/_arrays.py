"""Users' numbers as the engine takes them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def real_array(values: ArrayLike, name: str) -> NDArray[Any]:
    """Refuses what NumPy would convert with a loss, or by parsing it."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and None not in array:
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "fiu":
        raise ValueError(f"{name} needs real numbers, not {array.dtype.name}")
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    return array


def whole_number(given: float | None, name: str) -> int | None:
    if given is None:
        return None
    value = real_array(given, name)
    if value.ndim > 0 or not abs(value) < 2**31 or value != int(value):
        raise ValueError(f"{name} needs one whole number, not {given}")
    return int(value)


def thread_count(threads: int) -> int:
    return whole_number(threads, "threads") or 0
