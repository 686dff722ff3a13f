"""The Birkhoff and Gustavson Hamiltonians."""

import itertools
from collections import defaultdict
from fractions import Fraction

import numpy as np
import pytest

STORE = 'output.store=["tune", "transform", "normal_hamiltonian"]'


def terms_of(group, case=0):
    powers = map(tuple, group["normal_hamiltonian_exponents"].tolist())
    return dict(zip(powers, group["normal_hamiltonian"][case] @ [1, 1j], strict=True))


def value_at(group, case, displacement):
    normal = group.values_at("transform", case, displacement)
    plus = (normal[::2] + 1j * normal[1::2]) / np.sqrt(2)
    monomials = np.prod(np.ravel([plus, plus.conj()], "F") ** group["normal_hamiltonian_exponents"], axis=1)
    return monomials @ group["normal_hamiltonian"][case] @ [1, 1j]


def gustavson(degree):
    """Henon-Heiles in exact fractions, by Lie transforms of the Hamiltonian itself.

    With x = (a + b)/sqrt(2) and y = (c + d)/sqrt(2), terms of degree n lack the factor 8^(1 - n/2).
    """

    def bracket(f, g):
        result = defaultdict(Fraction)
        for (m, u), (n, v) in itertools.product(f.items(), g.items()):
            for q in (0, 2) if sum(m) + sum(n) - 2 <= degree else ():
                if weight := m[q] * n[q + 1] - m[q + 1] * n[q]:
                    result[tuple(m[i] + n[i] - (i // 2 == q // 2) for i in range(4))] += weight * u * v
        return result

    energy = defaultdict(Fraction, {(1, 1, 0, 0): Fraction(1), (0, 0, 1, 1): Fraction(1)})
    for factors, weight in [(((0, 1), (0, 1), (2, 3)), Fraction(1)), (((2, 3),) * 3, Fraction(-1, 3))]:
        for choice in itertools.product(*factors):
            energy[tuple(choice.count(i) for i in range(4))] += weight
    for n in range(3, degree + 1):
        turning = {m: m[0] - m[1] + m[2] - m[3] for m in energy if sum(m) == n}
        generator = {m: energy[m] / rate for m, rate in turning.items() if rate}
        term = dict(energy)
        for k in range(1, degree):
            term = {m: value / k for m, value in bracket(term, generator).items()}
            for m, value in term.items():
                energy[m] += value
    return {m: value / 8 ** (sum(m) // 2 - 1) for m, value in energy.items() if value}


@pytest.mark.parametrize(
    "overrides", [(), ("normal_form.keep=[]",), ("normal_form.route=map", "scan.time=0.8")]
)
def test_gustavson_against_exact_fractions(study, overrides):
    found = study("gustavson", *overrides)
    true = gustavson(8)
    assert found.statuses == ["resonant"]
    assert (true[2, 2, 0, 0], true[2, 0, 0, 2]) == (Fraction(-5, 12), Fraction(-7, 12))
    assert true.keys() <= terms_of(found).keys()
    for (powers, value), error in zip(
        terms_of(found).items(), found["normal_hamiltonian_error"][0], strict=True
    ):
        assert abs(value - float(true.get(powers, 0))) <= error < 1e-10


def test_show_prints_actions_and_angles(archive_of, tunescan):
    text = tunescan("show", archive_of("gustavson")).stdout.split("normal_hamiltonian:")[1]
    rows = {" ".join(words[:-2]): float(words[-2]) for words in map(str.split, text.splitlines()[2:])}
    assert list(rows)[:2] == ["J1", "J2"] and not any("sin" in term for term in rows)
    assert rows["J1 J2 cos(2 phi1 - 2 phi2)"] == pytest.approx(-7 / 6, rel=1e-12)
    assert " I^2 " in tunescan("show", archive_of("inverted_pendulum")).stdout


@pytest.mark.parametrize("k", [1, -1])
def test_the_pendulum_has_its_known_series_at_any_time(solve, k):
    text = f'[system]\nvariables = ["q", "p"]\nhamiltonian = "p^2/2 - {k}*cos(q)"\n[scan]\norder = 9'
    found = solve(text, "scan.time=[2, 0]", STORE, "normal_form.saddles=true")
    series = [1, -1 / 16, -1 / 256, -5 / 8192, -33 / 262144]
    for case in range(2):
        for (plus, minus), value in terms_of(found, case).items():
            assert value == pytest.approx(
                series[plus - 1] * k ** (plus - 1) if plus == minus else 0, rel=1e-12
            )


def test_l1_has_the_terms_of_its_centre_manifold(study):
    terms = terms_of(study("earth_moon_l1"))
    assert terms[1, 1, 0, 0, 0, 0] == pytest.approx(2.93205592609355, rel=1e-13)
    assert terms[0, 0, 2, 2, 0, 0] == pytest.approx(-7.115589714123, rel=1e-11)
    assert terms[0, 0, 1, 1, 1, 1] == pytest.approx(-3.187498662034, rel=1e-11)
    assert terms[0, 0, 0, 0, 2, 2] == pytest.approx(-6.359752116457, rel=1e-11)


def test_it_is_the_energy_with_a_knob_and_in_small_units(solve):
    text = """[system]
    variables = ["x", "px", "y", "py"]
    hamiltonian = "(px^2 + py^2 + x^2 + (2 + k)^2*y^2)/2 + x^2*y/unit"
    knobs = ["k"]
    [scan]\nk = 0.01\nunit = [1, 1e-25]\norder = 7\n[normal_form]\nkeep = [[2, -1]]"""
    found = solve(text, STORE)
    for case, unit in enumerate([1, 1e-25]):
        x, px, y, py = point = unit * np.array([0.01, -0.02, 0.015, 0.005])
        normal = found.values_at("transform", case, [*point, 0.02])
        plus = (normal[::2] + 1j * normal[1::2]) / np.sqrt(2)
        at = [*np.ravel([plus, plus.conj()], "F"), 0.02]
        value = sum(term * np.prod(np.power(at, powers)) for powers, term in terms_of(found, case).items())
        energy = (px**2 + py**2 + x**2 + 2.03**2 * y**2) / 2 + x**2 * y / unit
        assert value / energy == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize(
    ("tunes", "keep", "exact"),
    [
        ((0.325, 0.11), "[[3, 0]]", (1 / 3, 0)),
        ((0.25, 0.11), "[]", (1 / 4, 0)),
        ((0.21, 0.39), "[[1, 2]]", (0.2, 0.4)),
    ],
)
def test_a_map_keeps_its_hamiltonian_and_has_the_detuning_in_it(solve, tunes, keep, exact):
    found = solve(
        f"""[system]
        variables = ["x", "px", "y", "py"]
        map = ["cos(a)*x + sin(a)*u", "cos(a)*u - sin(a)*x", "cos(b)*y + sin(b)*v", "cos(b)*v - sin(b)*y"]
        define = {{ u = "px + x^2 - y^2", v = "py - 2*x*y", a = "2*pi*{tunes[0]}", b = "2*pi*{tunes[1]}" }}
        [scan]\norder = 7\n[normal_form]\nkeep = {keep}""",
        STORE,
    )
    assert found.statuses == ["resonant"]
    terms = terms_of(found)
    detuning = 2 * np.pi * (np.array(tunes) - exact)
    assert [terms[1, 1, 0, 0], terms[0, 0, 1, 1]] == pytest.approx(detuning, abs=1e-14)

    def drift(size):
        x, px, y, py = start = size * np.array([1, 0.3, -0.6, 0.8])
        turned = np.array([x + 1j * (px + x * x - y * y), y + 1j * (py - 2 * x * y)]) * np.exp(
            -2j * np.pi * np.array(tunes)
        )
        return abs(value_at(found, 0, turned.view(float)) - value_at(found, 0, start))

    assert drift(0.02) / drift(0.01) > 0.8 * 2**9


def test_a_damped_case_has_none(solve, tunescan):
    text = (
        '[system]\nvariables = ["q", "p"]\nfield = ["p", "-sin(q) - g*p"]\n[scan]\ng = [0, 0.01]\norder = 3'
    )
    found = solve(text, STORE)
    assert terms_of(found)[2, 2] == pytest.approx(-1 / 16, rel=1e-14)
    assert np.isnan(found["normal_hamiltonian"][1]).all()
    assert "not symplectic" in tunescan("show", "study.h5", "--where", "g=0.01").stdout
