"""tunescan.normal_form: maps from other codes, as arrays."""

import csv

import numpy as np
import pytest

from tunescan import Study, normal_form

pytestmark = [pytest.mark.usefixtures("with_engine"), pytest.mark.filterwarnings("ignore:some points")]

EXPONENTS = [[2, 0], [0, 1], [1, 0]]


def henon(tune):
    c, s = np.cos(2 * np.pi * np.asarray(tune)), np.sin(2 * np.pi * np.asarray(tune))
    return np.moveaxis(np.array([[s, s, c], [c, c, -s]]), (0, 1), (-2, -1))


def first_shift(tune):
    return -(3 / np.tan(np.pi * tune) + 1 / np.tan(3 * np.pi * tune)) / (32 * np.pi)


@pytest.fixture(scope="module")
def true_tune(source):
    with open(source / "tests/data/reference/henon_2d.csv") as file:
        return np.array([float(row["value"]) for row in csv.DictReader(file)])


def test_one_map_has_the_true_tunes(true_tune):
    result = normal_form(henon(0.205), EXPONENTS, order=13)
    assert (result.status, result.shape) == ("ok", ())
    np.testing.assert_allclose(result["tune"][0], true_tune[:7], rtol=1e-11)
    assert normal_form(henon(0.205), EXPONENTS).order == 2


def test_a_stack_keeps_its_shape_and_a_bad_map_harms_no_other():
    tunes = np.linspace(0.05, 0.2, 21).reshape(3, 7)
    maps = henon(tunes)
    maps[0, 1, 0, 0], maps[0, 2, 0, 2], maps[1, 3], maps[2, 5] = np.nan, np.inf, 3 * maps[1, 3], henon(1 / 3)
    result = normal_form(maps, EXPONENTS, order=3)
    good = result.status == "ok"
    assert result.status[~good].tolist() == ["not_finite", "not_finite", "unstable", "resonant"]
    np.testing.assert_allclose(result["tune"][good, 0, 0], tunes[good], rtol=1e-13)
    np.testing.assert_allclose(result["tune"][good, 0, 1], first_shift(tunes[good]), rtol=1e-12)
    assert normal_form(maps[:0], EXPONENTS, order=3)["tune"].shape == (0, 7, 1, 2)


def test_a_stack_that_is_solved_in_parts():
    exponents = EXPONENTS + [[a, b] for a in range(100) for b in range(3, 100)]
    tunes = np.linspace(0.05, 0.2, 250)
    maps = np.zeros((len(tunes), 2, len(exponents)))
    maps[..., :3] = henon(tunes)
    result = normal_form(maps, exponents, order=3, store=["tune"])
    np.testing.assert_allclose(result["tune"][:, 0, 1], first_shift(tunes), rtol=1e-12)
    assert "map" not in result


def test_a_study_s_maps_give_its_tunes_with_knobs(source):
    solved = Study(source / "configs/ring.toml").solve()
    again = normal_form(solved["map"], solved["exponents"], uncertainty=1e-15)
    assert (again.variables, again.knobs) == (("q1", "p1", "q2", "p2"), ("k1",))
    np.testing.assert_allclose(again["tune"], solved["tune"], rtol=1e-8)
    np.testing.assert_array_equal(again["fixed_point"], solved["fixed_point"])


def test_a_map_from_daceypy(true_tune):
    DA = pytest.importorskip("daceypy").DA
    DA.init(7, 2)
    c, s = np.cos(2 * np.pi * 0.205), np.sin(2 * np.pi * 0.205)
    x, p = DA(1), DA(2) + DA(1) ** 2
    exponents = [[a, b] for a in range(8) for b in range(8 - a)]
    coefficients = [
        [part.getCoefficient(row) for row in exponents] for part in (c * x + s * p, c * p - s * x)
    ]
    np.testing.assert_allclose(normal_form(coefficients, exponents)["tune"][0], true_tune[:4], rtol=1e-12)


def test_settings_are_those_of_a_config():
    assert normal_form(henon(0.25), EXPONENTS, order=4).status == "resonant"
    assert "driving_terms" in normal_form(henon(0.25), EXPONENTS, order=4, keep=[[4]])
    saddle = normal_form([[2, 0], [0, 0.5]], np.eye(2), saddles=True)
    assert (saddle.status, saddle["growth"].item()) == ("ok", pytest.approx(np.log(2)))
    assert "tune_low" in normal_form(henon(0.2), EXPONENTS, precision="double-double")


def test_coarse_coefficients_are_marked(true_tune):
    result = normal_form(henon(0.205).astype(np.float32), EXPONENTS, order=7)
    assert np.all(np.abs(result["tune"][0] - true_tune[:4]) < 10 * result["tune_error"][0])
    assert result["tune_error"].max() < 1e-5


@pytest.mark.parametrize(
    ("coefficients", "exponents", "options", "message"),
    [
        (henon(0.2).T, EXPONENTS, {}, r"not the shapes \(3, 2\) and \(3, 2\)"),
        (henon(0.2)[:1], EXPONENTS, {}, "pairs of components"),
        (henon(0.2), [[2], [0], [1]], {}, "2 components in 1 variables"),
        (henon(0.2), [[1, 0], [0, 1], [1, 0]], {}, r"\(1, 0\) are given twice"),
        (henon(0.2), [[-1, 0], [0, 1], [1, 0]], {}, "negative"),
        (henon(0.2), [[256, 0], [0, 1], [1, 0]], {}, "more than 250"),
        (henon(0.2), [[1.5, 0], [0, 1], [1, 0]], {}, "whole numbers"),
        (henon(0.2) + 0j, EXPONENTS, {}, "real numbers"),
        ([[1], [1]], [[0, 0]], {}, "order 0 is too low"),
        (np.zeros((2, 0)), np.zeros((0, 2)), {}, "do not make maps"),
        (henon(0.2), EXPONENTS, {"tolerence": 1}, "did you mean 'tolerance'"),
        (henon(0.2), EXPONENTS, {"keep": [[3, 0]]}, "one integer for each of the 1 planes"),
        (henon(0.2), EXPONENTS, {"uncertainty": -1}, "uncertainty"),
        (np.eye(6), np.eye(6), {"order": 60}, "of memory"),
    ],
)
def test_bad_input_is_explained(coefficients, exponents, options, message):
    with pytest.raises(ValueError, match=message):
        normal_form(coefficients, exponents, **options)
