"""How far in amplitude a picture of a tune series should go."""

import numpy as np

from ..series import Floats, Series


def reach(tune: Series, direction: Floats) -> float:
    """The multiple of the radii `direction` at which the series' last terms are as large as its first shift.

    That is near its radius of convergence. A series with one term goes on until its shift is 0.05.
    """
    point = np.concatenate([direction, np.zeros(len(tune.knobs))])
    terms = np.abs(tune.coefficients) * np.prod(point**tune.exponents, axis=1)
    if tune.errors is not None:
        terms[np.abs(tune.coefficients) < 10 * tune.errors] = 0  # rounding noise of a term that vanishes
    sizes = np.bincount(tune.degrees, terms.max(axis=0))
    degrees = np.flatnonzero(sizes[1:]) + 1
    if len(degrees) == 0:
        return 1.0
    first, later = degrees[0], degrees[1:][-3:]
    if len(later) == 0:
        return float((0.05 / sizes[first]) ** (1 / first))
    balanced = ((sizes[first] / sizes[later]) ** (1 / (later - first))).min()
    # The tune of a pendulum or a Kepler orbit has run its course long before a shift of its own size.
    whole_tune = (max(sizes[0], 0.5) / sizes[first]) ** (1 / first)
    return float(min(balanced, whole_tune))


def reach_in_plane(tune: Series, plane: int) -> float:
    return reach(tune, np.eye(len(tune.variables))[plane])
