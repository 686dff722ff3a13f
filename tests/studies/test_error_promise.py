"""Systems whose true tunes rounding, or the range of doubles, would hide."""

from fractions import Fraction
from math import comb, pi

import numpy as np
import pytest
from test_hard_cases import HILL, hill_tune

ROUTES = ["field", "map"]


def config(hamiltonian, scan, *lines, variables='["q", "p"]'):
    system = ["[system]", f"variables = {variables}", f'hamiltonian = "{hamiltonian}"', *lines]
    return "\n".join([*system, "[scan]", *scan.split("; "), "[output]", 'store = ["tune"]'])


def assert_honest(group, true, case=0):
    """Each coefficient is within its estimate, and within the tolerance if the case is ok."""
    for key, value in true.items():
        error = abs(group.tunes(case)[key] - value)
        assert error <= 10 * group.tunes(case, "tune_error")[key] + 1e-14 * abs(value)
        assert error <= 1e-9 * abs(value) or group.statuses[case] != "ok"


def kepler_tunes(mass, momentum, time, count):
    """time GM^2 / (2 pi) / (L + r^2/2)^3"""
    linear = time * Fraction(mass) ** 2 / Fraction(momentum) ** 3
    return [linear * comb(k + 2, 2) / (-2 * Fraction(momentum)) ** k for k in range(count)]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(("order", "status"), [(17, "ok"), (23, "ok"), (27, "inaccurate")])
def test_a_galactic_orbit_in_si(solve, route, order, status):
    scan = f"L = 5.5e25; GM = 1.2e31; time = 3e15; order = {order}"
    text = config("p^2/2 + L^2/(2*q^2) - GM/q", scan, "fixed_point = [2.5e20, 0]")
    group = solve(text, f"normal_form.route={route}")
    assert group.statuses == [status]  # r^26 is below 1e-337
    true = kepler_tunes(12 * 10**30, 55 * 10**24, 3 * 10**15, min(12, (order + 1) // 2))
    assert_honest(group, {(0, (k,)): float(value) / (2 * pi) for k, value in enumerate(true)})
    assert group["tune"][0, 0, 8] == pytest.approx(8.67534675208e-208, rel=1e-10, abs=0)


@pytest.mark.parametrize("route", ROUTES)
def test_a_molecule_in_si_keeps_its_lower_terms(solve, route):
    scan = "D = 7e-19; a = 2e10; m = 8e-28; time = 1e-15; order = 21"
    text = config("p^2/(2*m) + D*(1 - exp(-a*(q - 7e-11)))^2", scan, "fixed_point = [7e-11, 0]")
    group = solve(text, f"normal_form.route={route}")
    omega = 2e10 * (2 * 7e-19 / 8e-28) ** 0.5
    true = np.array([omega, -(omega**2) / (4 * 7e-19)]) * 1e-15 / (2 * pi)
    assert group.statuses == ["ok"]
    assert group["tune"][0, 0, :2] == pytest.approx(true, rel=1e-13)
    assert not group["tune"][0, 0, 2:].any()


def test_terms_beyond_the_largest_double_are_marked(solve):
    group = solve(config("p^2/2 - 1e-60*cos(q*1e30)", "order = 21"))
    assert group.statuses == ["inaccurate"]
    assert group["tune"][0, 0, :2] == pytest.approx([1 / (2 * pi), -1e60 / (32 * pi)], rel=1e-13)
    assert np.isnan(group["tune"][0, 0, 6:]).all()


@pytest.mark.parametrize("route", ROUTES)
def test_noise_is_no_zero_in_a_conical_pendulum(solve, route):
    text = config("p^2/2 + L^2/(2*sin(q)^2) - cos(q)", "L = 1e-8; order = 5", 'fixed_point = ["sqrt(L)", 0]')
    group = solve(text, f"normal_form.route={route}")
    assert group.statuses == ["ok"]
    assert group["tune"][0, 0, 1:] == pytest.approx([-0.03978873584758, -0.00373019400203], rel=1e-10)


@pytest.mark.parametrize("mass", [1e-9, 1e-11, 1e-12, 1e-13])
def test_noise_is_no_zero_at_l4(solve, mass):
    energy = "(px^2 + py^2)/2 + y*px - x*py - (1 - m)/sqrt((x + m)^2 + y^2) - m/sqrt((x - 1 + m)^2 + y^2)"
    guess = 'fixed_point = ["1/2 - m", "-sqrt(3)/2", "sqrt(3)/2", "1/2 - m"]'
    group = solve(
        config(energy, f'm = {mass}; order = 3; time = "2*pi"', guess, variables='["x", "px", "y", "py"]')
    )
    # Deprit and Deprit-Bartholome, 1967
    product = 27 * mass * (1 - mass) / 4
    fast = (1 + (1 - 4 * product) ** 0.5) / 2
    slow = product / fast
    mixed = (
        -(product**0.5)
        * (64 * product + 43)
        / (6 * (1 - 2 * fast) * (1 - 2 * slow) * (1 - 5 * fast) * (1 - 5 * slow))
    )
    own = fast * (124 * slow**2 - 696 * slow + 81) / (72 * (1 - 2 * slow) ** 2 * (1 - 5 * slow))
    assert group.statuses[0] in ("ok", "inaccurate")
    assert_honest(group, {(1, (0, 0)): -(slow**0.5), (1, (0, 1)): own / 2, (0, (0, 1)): mixed / 2})


def test_noise_is_no_zero_after_a_long_time(solve):
    times = [1, 1e4, 1e5, 1e7, 1e9, 1e15, 1e18, 1e21, 1e22, 1e24, 1e25]
    group = solve(config("p^2/2 - cos(q)", f"order = 7; time = {times}"), "normal_form.route=map")
    assert group.statuses[:3] == ["ok"] * 3
    for case, time in enumerate(times):
        series = np.array([1, -1 / 16, -3 / 1024, -5 / 16384]) * time / (2 * pi)
        assert_honest(group, {(0, (k,)): value for k, value in enumerate(series)}, case)


@pytest.mark.parametrize("scanned", [True, False])
@pytest.mark.parametrize(
    ("one", "sizes"),
    [
        ("(cosh(a) - sinh(a))*exp(a)", [10, 25, 30]),
        ("2*(1 - cos(a))/a^2/sinc(a/2)^2", [1e-6, 1e-11, 1e-13]),
        ("(1 - tanh(a))*(1 + exp(2*a))/2", [10, 25, 30]),
    ],
)
def test_constants_that_cancel(solve, one, sizes, scanned):
    for size in sizes:
        lines = () if scanned else (f"define = {{ a = {size} }}",)
        scan = "order = 3" + f"; a = {size}" * scanned
        group = solve(config(f"p^2/2 + {one}*q^2/2 + q^4", scan, *lines))
        assert group.statuses == ["ok"] or size != sizes[0]
        assert_honest(group, {(0, (0,)): 1 / (2 * pi), (0, (1,)): 3 / (4 * pi)})


def logistic(x):
    return (1 + np.tanh(x / 2)) / 2


@pytest.mark.parametrize(
    ("force", "safe"),
    [
        ("5/cosh(x)^2", lambda x: 20 * logistic(2 * x) * logistic(-2 * x)),
        ("1/(1 + exp(x))", lambda x: logistic(-x)),
    ],
)
def test_intermediate_values_may_overflow_along_the_orbit(solve, force, safe):
    group = solve(HILL + f'x = "(t - 0.2)/0.0084"\nf = "{force}"', "scan.order=1")  # up to 724
    assert group.statuses == ["ok"]
    assert group["tune"].item() == pytest.approx(hill_tune(lambda t: safe((t - 0.2) / 0.0084)), abs=1e-9)


@pytest.mark.parametrize(
    "one",
    [
        "1 + 1/(1 + exp(x))",
        "1/(1 + exp(-x))",
        "exp(2*x)/(1 + exp(x))^2",
        "sinh(x)/cosh(x) + (exp(x) + exp(-x))^-1",
        "log(2*cosh(x))/x + x/sinh(x)",
        "log1p(exp(x))/x + x/expm1(x)",
        "sqrt(1 + exp(2*x))/exp(x)",
    ],
)
def test_intermediate_values_may_overflow_at_the_fixed_point(solve, one):
    group = solve(
        config(f"p^2/2 - cos(q)*({one})", "far = [90, 900]; order = 5", 'define = { x = "far + q" }')
    )
    assert group.statuses == ["ok"] * 2
    assert group["tune"][:, 0] == pytest.approx(np.array([[1, -1 / 16, -3 / 1024]] * 2) / (2 * pi), rel=1e-10)


@pytest.mark.parametrize("period", ["", "period = 1"])
def test_a_scanned_exponent_may_be_zero_or_whole(solve, period):
    group = solve(config("p^2/2 + q^2/2 + q^n/10 + p^0", "n = [0, 1, 2, 4]; order = 3", period))
    assert group.statuses == ["ok"] * 4
    true = np.array([[1, 0], [1, 0], [1.2**0.5, 0], [1, 0.15]]) / (2 * pi)
    assert group["tune"][:, 0] == pytest.approx(true, rel=1e-13, abs=1e-25)
