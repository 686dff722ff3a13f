import itertools

import numpy as np
import pytest
from numpy.polynomial import polynomial

from tunescan import Series


def random_series(seed, order):
    """In x, y and the knob k, with the same coefficients as NumPy's dense cubes."""
    exponents = np.array(
        [each for each in itertools.product(range(order + 1), repeat=3) if sum(each) <= order]
    )
    random = np.random.default_rng(seed)
    random.shuffle(exponents)
    coefficients = random.normal(size=(2, len(exponents)))
    cubes = np.zeros((2, order + 1, order + 1, order + 1))
    cubes[(slice(None), *exponents.T)] = coefficients
    return Series(("x", "y"), ("k",), exponents, coefficients), cubes


@pytest.mark.parametrize(("order", "points"), [(0, 5), (1, 0), (4, 7), (9, 12_000)])
def test_values_are_those_of_numpy(order, points):
    series, cubes = random_series(order, order)
    x, y, k = np.random.default_rng(1).uniform(-1, 1, (3, points))
    expected = [polynomial.polyval3d(x, y, k, cube) for cube in cubes]
    np.testing.assert_allclose(series(x, y, k=k), expected, atol=1e-13)


def test_arguments_broadcast_and_knobs_default_to_zero():
    series, cubes = random_series(2, 3)
    x, y = np.array([[0.1], [0.2], [0.3]]), [1, 2]
    assert series(0.1, 2).shape == (2,)
    np.testing.assert_allclose(series(x, y)[1], polynomial.polygrid2d(x[:, 0], y, cubes[1, :, :, 0]))


def test_an_unknown_coefficient_spoils_only_the_values_that_need_it():
    series = Series(("r",), ("k",), np.array([[0, 0], [2, 0], [0, 3], [4, 0]]), np.array([[1, 2, 3, np.nan]]))
    np.testing.assert_array_equal(series([0, 0, 0.5, 1e-200], k=[0, 1, 0, 0]), [[1, 4, np.nan, np.nan]])
    assert series.known()(0.5, k=1) == 4.5
    assert series.truncated(2)(0.5, k=1) == 1.5


def test_wrong_arguments_are_named():
    series, _ = random_series(3, 2)
    with pytest.raises(TypeError, match="x, y; got 1"):
        series(1)
    with pytest.raises(TypeError, match="'K' is not a knob; the knobs are: k"):
        series(1, 1, K=1)
