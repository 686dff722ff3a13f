"""A given map has the same tunes in any units, and no wrong digit is marked ok."""

import csv

import numpy as np
import pytest

from tunescan import normal_form

pytestmark = [pytest.mark.usefixtures("with_engine"), pytest.mark.filterwarnings("ignore:some points")]


def reference(source, name):
    with open(source / f"tests/data/reference/{name}.csv") as file:
        rows = list(csv.reader(file))[1:]
    return {tuple(int(entry) for entry in row[:-1]): np.longdouble(row[-1]) for row in rows}


def henon(*tunes):
    """A thin sextupole and a rotation, in one plane or two."""
    size = 2 * len(tunes)
    squares = [[2, 0]] if size == 2 else [[2, 0, 0, 0], [0, 0, 2, 0], [1, 0, 1, 0]]
    kick = np.eye(size, size + len(squares))
    kick[1, size] = 1
    if size == 4:
        kick[1, 5], kick[3, 6] = -1, -2
    rotation = np.zeros((size, size))
    for plane, angle in enumerate(2 * np.pi * np.array(tunes)):
        pair = slice(2 * plane, 2 * plane + 2)
        rotation[pair, pair] = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    return rotation @ kick, np.vstack([np.eye(size, dtype=int), squares])


def in_units(coefficients, exponents, scales):
    """The maps of the variables multiplied by each row of `scales`."""
    return coefficients * scales[:, :, None] / np.prod(scales[:, None, :] ** exponents, axis=2)[:, None, :]


@pytest.mark.parametrize("stacked", [True, False])
@pytest.mark.parametrize(
    ("name", "tunes", "order", "decades"),
    [("henon_2d", [0.205], 11, 25), ("henon_2d", [0.205], 21, 25), ("henon_4d", [0.168, 0.201], 7, 25)],
)
def test_tunes_in_any_units(name, tunes, order, decades, stacked, source):
    random = np.random.default_rng(order)
    count = 48 if stacked else 6
    # Each plane has its own unit of length, and all share that of the action.
    action = 10 ** random.uniform(-decades, decades, (count, 2)).sum(axis=1)
    action[:2] = 10.0 ** (-2 * decades), 10.0 ** (2 * decades)
    lengths = np.sqrt(action)[:, None] * 10 ** random.uniform(-decades, decades, (count, len(tunes)))
    scales = np.stack([lengths, action[:, None] / lengths], axis=2).reshape(count, -1)
    coefficients, exponents = henon(*tunes)
    maps = in_units(coefficients, exponents, scales)
    options = {"order": order, "store": ["tune"], "uncertainty": 1e-15}
    if stacked:
        result = normal_form(maps, exponents, **options)
        cases = [result.case(i) for i in range(count)]
    else:
        cases = [normal_form(one, exponents, **options).case() for one in maps]

    true = reference(source, name)
    for case, unit in zip(cases, action.astype(np.longdouble), strict=True):
        powers = case["tune_exponents"]
        truth = np.array(
            [[true[(plane, *row)] / unit ** row.sum() for row in powers] for plane in range(len(tunes))]
        )
        fits = (np.abs(truth) > 1e-290) & (np.abs(truth) < 1e290)
        np.testing.assert_allclose(case["tune"][fits], truth[fits].astype(float), rtol=1e-9)
        assert np.all(np.abs(case["tune"] - truth)[fits] <= 10 * case["tune_error"][fits])
        if fits.all():
            assert case.status == "ok"
        if case.status == "ok":
            assert np.all(np.abs(case["tune"] / truth - 1) < 1e-9)


@pytest.mark.parametrize("unit", [1e-25, 1, 1e25])
def test_a_shift_is_not_taken_for_zero_because_it_is_small(unit):
    """An octupole cancels the sextupole's first shift, all but a share of it."""
    tune = 0.205
    c, s = np.cos(2 * np.pi * tune), np.sin(2 * np.pi * tune)
    shift = -(3 / np.tan(np.pi * tune) + 1 / np.tan(3 * np.pi * tune)) / (32 * np.pi)
    shares = 10.0 ** -np.arange(1, 15)
    maps = [[[c, s, s, s * k], [-s, c, c, c * k]] for k in (1 - shares) * shift * 16 * np.pi / 3]
    exponents = np.array([[1, 0], [0, 1], [2, 0], [3, 0]])
    result = normal_form(in_units(np.array(maps), exponents, np.full((1, 2), unit)), exponents)
    error = np.abs(result["tune"][:, 0, 1] * unit**2 - shares * shift)
    assert np.all(error <= 10 * result["tune_error"][:, 0, 1] * unit**2)
    ok = result.status == "ok"
    assert ok[:3].all()
    # What the map's last bits cannot tell from zero counts as zero.
    zero = np.abs(result["tune"][:, 0, 1]) <= 10 * result["tune_error"][:, 0, 1]
    assert not zero[:-2].any()
    assert np.all((error <= 1e-9 * np.abs(shares * shift))[ok & ~zero])
