"""Planes with real eigenvalues, and spirals that repel."""

import json
import math
from fractions import Fraction

import numpy as np
import pytest

from studies import listed

SADDLES = "[normal_form]\nsaddles = true\n"
PENDULUM = '[system]\nvariables = ["q", "p"]\nhamiltonian = "p^2/2 - k*cos(q)"\n'


def pendulum_frequency(count):
    """The coefficients of dH/dJ in J, exactly: the action is a hypergeometric series in the energy."""

    def times(a, b):
        return [sum(a[j] * b[n - j] for j in range(n + 1)) for n in range(count + 1)]

    # dJ/dE = 2 K(E/2)/pi, and Lagrange's inversion gives E(J).
    action_over_energy = [Fraction(math.comb(2 * n, n) ** 2, 32**n * (n + 1)) for n in range(count + 1)]
    reciprocal = [Fraction(1)]
    for n in range(1, count + 1):
        reciprocal.append(-sum(action_over_energy[j] * reciprocal[n - j] for j in range(1, n + 1)))
    power, frequency = reciprocal, []
    for n in range(count):
        frequency.append(power[n])
        power = times(power, reciprocal)
    return frequency


INVERTED_GROWTH = [term * Fraction(-1, 2) ** n for n, term in enumerate(pendulum_frequency(21))]


def multipliers(group):
    return group["eigenvalues"] @ [1, 1j]


def test_the_inverted_pendulum_through_order_41(study):
    found = study("inverted_pendulum")
    assert found.statuses == ["ok"]
    assert INVERTED_GROWTH[:3] == [1, Fraction(1, 16), Fraction(-3, 1024)]
    true = np.array(INVERTED_GROWTH, dtype=float)
    np.testing.assert_allclose(found["growth"][0, 0], true, rtol=1e-12)
    assert (abs(found["growth"][0, 0] - true) <= found["growth_error"][0, 0]).all()
    assert not found["tune"].any()
    np.testing.assert_allclose(multipliers(found)[0], [math.e, 1 / math.e], rtol=1e-15)


def test_double_double_gives_the_growth_to_25_digits(study):
    found = study("inverted_pendulum", "normal_form.precision=double-double", "scan.order=15")
    for high, low, true in zip(
        found["growth"][0, 0], found["growth_low"][0, 0], INVERTED_GROWTH, strict=False
    ):
        assert abs((Fraction(high) + Fraction(low)) / true - 1) < 1e-25


@pytest.mark.parametrize("route", ["field", "map"])
def test_a_scan_crosses_from_centre_to_saddle_within_a_batch(solve, route):
    strengths = np.array([2, -2, 0.5, 0, -0.5, -1, 1])
    text = f"{PENDULUM}[scan]\nk = {listed(strengths)}\ntime = [1, -0.7]\norder = 7\n{SADDLES}"
    text += f'route = "{route}"'
    found = solve(text)
    assert found.statuses == ["ok"] * 6 + ["degenerate"] * 2 + ["ok"] * 6
    for case, (k, time) in enumerate((k, time) for k in strengths for time in (1, -0.7)):
        if k == 0:
            continue
        rate = math.sqrt(abs(k))
        series = rate * np.array(INVERTED_GROWTH[:4], dtype=float) * (-np.sign(k) / rate) ** np.arange(4)
        np.testing.assert_allclose(found["growth"][case, 0], series * abs(time) * (k < 0), rtol=1e-10)
        np.testing.assert_allclose(found["tune"][case, 0], series * time * (k > 0) / (2 * np.pi), rtol=1e-10)
        assert found["residual"][case].max() < 1e-11
    others = solve(text, "scan.k=[-2, -3, -4, -5, 2]", 'output.store=["tune"]')
    for name in ("tune", "growth"):
        assert np.array_equal(others[name][[0, 1, 8, 9]], found[name][[2, 3, 0, 1]])


def test_the_transform_of_a_saddle_is_canonical_and_gives_the_energy(solve):
    found = solve(f"{PENDULUM}[scan]\nk = -1\norder = 15\n{SADDLES}")
    assert np.linalg.det(found["transform"][0, :, 1:3]) == pytest.approx(-1, rel=1e-15)
    q, p = found.values_at("inverse_transform", 0, [0.1, -0.2])
    action = -0.02
    assert p**2 / 2 + math.cos(q) - 1 == pytest.approx(action + action**2 / 16 - action**3 / 256, abs=2e-10)
    growth = found.tune_at(0, [2 * action], "growth")[0]
    after = found.values_at("normal_map", 0, [0.1, -0.2])
    np.testing.assert_allclose(after, [0.1 * math.exp(-growth), -0.2 * math.exp(growth)], rtol=1e-13)


def test_a_knob_moves_the_growth(solve):
    found = solve(f'{PENDULUM}knobs = ["k"]\n[scan]\nk = -4\norder = 5\n{SADDLES}')
    # sqrt(-k) + r^2/16 - 3 r^4/(1024 sqrt(-k))
    true = {(0, 0): 2, (0, 1): -1 / 4, (0, 2): -1 / 64, (1, 0): 1 / 16, (1, 1): 0, (2, 0): -3 / 2048}
    for powers, value in true.items():
        assert found.tunes(0, "growth")[0, powers] == pytest.approx(value, rel=1e-12, abs=1e-16)


def test_earth_moon_l1(study):
    found = study("earth_moon_l1")
    assert found.statuses == ["ok"]
    tunes = found.tunes()
    assert found["growth"][0, 0, 0] == pytest.approx(2.93205592609355, rel=1e-13)
    assert not found["tune"][0, 0].any() and not found["growth"][0, 1:].any()
    true = {
        (1, (0, 0, 0)): 2.33438588032976,
        (2, (0, 0, 0)): 2.26883109011168,
        (1, (0, 1, 0)): -7.115589714123,
        (1, (0, 0, 1)): -3.187498662034 / 2,
        (2, (0, 1, 0)): -3.187498662034 / 2,
        (2, (0, 0, 1)): -6.359752116457,
    }
    for key, value in true.items():
        assert 2 * np.pi * tunes[key] == pytest.approx(value, rel=1e-11)


def test_a_reflecting_saddle_is_the_root_of_its_square(solve):
    once = '[system]\nvariables = ["x", "y"]\nmap = ["a", "x"]\n'
    twice = '[system]\nvariables = ["x", "y"]\nmap = ["c*a + a^2 + b*x", "a"]\n'
    rest = (
        f'[system.define]\na = "c*x + x^2 + b*y"\n[scan]\nc = -2.5\nb = [-1, -0.6, 0.3]\norder = 7\n{SADDLES}'
    )
    single, double = solve(once + rest), solve(twice + rest)
    assert single.statuses == double.statuses == ["ok"] * 3
    assert (single["tune"][:, 0] == [0.5, 0, 0, 0]).all() and not double["tune"].any()
    np.testing.assert_allclose(multipliers(single)[0], [-2, -0.5], rtol=1e-15)
    np.testing.assert_allclose(double["growth"][0], 2 * single["growth"][0], rtol=1e-10)
    np.testing.assert_allclose(double["growth"][:, 0, 0], 2 * single["growth"][:, 0, 0], rtol=1e-14)
    assert single["residual"].max() < 1e-11


def test_a_periodic_system_and_a_section_agree_with_the_flow(solve):
    true = np.array(INVERTED_GROWTH[:3], dtype=float)
    # The pendulum's clock runs unevenly, but keeps time over a period.
    uneven = (
        '[system]\nvariables = ["q", "p"]\nhamiltonian = "(p^2/2 + cos(q))*(1 + cos(pi*t)/2)"\nperiod = 2\n'
    )
    np.testing.assert_allclose(
        solve(f"{uneven}[scan]\norder = 5\n{SADDLES}")["growth"][0, 0], 2 * true, rtol=1e-10
    )
    beside_oscillator = """[system]
    variables = ["q", "p", "x", "px"]
    hamiltonian = "p^2/2 + cos(q) - 1 + (px^2 + 4*x^2)/2"
    section = { variable = "x", energy = 1 }
    fixed_point = [0, 0, 0, 1]
    """
    found = solve(f"{beside_oscillator}[scan]\norder = 5\n{SADDLES}")
    np.testing.assert_allclose(found["growth"][0, 0], np.pi * true, rtol=1e-10)


def test_damping_passes_from_a_spiral_to_a_node(solve):
    text = '[system]\nvariables = ["q", "p"]\nfield = ["p", "-sin(q) - 2*g*p"]\n'
    frictions = [0.5, 1, 1.1, 2, -2, -0.5]
    found = solve(f"{text}[scan]\ng = {listed(frictions)}\norder = 5\n{SADDLES}")
    assert found.statuses == ["ok", "degenerate", "ok", "ok", "ok", "ok"]
    for case, g in enumerate(frictions):
        if g != 1:
            assert found["growth"][case, 0, 0] == pytest.approx(-g + math.sqrt(max(g * g - 1, 0)), rel=1e-13)
            assert found["damping"][case, 0, 0] == pytest.approx(g, rel=1e-14)
            assert found["residual"][case].max() < 1e-11


def test_a_resonant_node_keeps_its_term(solve):
    text = '[system]\nvariables = ["u", "v"]\nfield = ["-u", "-n*v + u^2"]\n'
    found = solve(f"{text}[scan]\nn = [2, 2.5, 1]\norder = 3\n{SADDLES}")
    assert found.statuses == ["resonant", "ok", "ok"]
    assert found["residual"].max() < 1e-13


def test_both_sides_of_a_hopf_point(solve, study):
    text = """[system]
    variables = ["x", "y"]
    field = ["(mu - s)*x + (1 + s)*y", "(mu - s)*y - (1 + s)*x"]
    define = { s = "x^2 + y^2" }
    """
    found = solve(f"{text}[scan]\nmu = [-0.2, 0.1, 0.3]\norder = 5\n{SADDLES}")
    assert found.statuses == ["ok"] * 3
    for case, mu in enumerate([-0.2, 0.1, 0.3]):
        # r^2 follows the logistic equation.
        slope = math.expm1(2 * mu) / mu
        np.testing.assert_allclose(found["growth"][case, 0], [mu, -slope / 2, slope**2 / 4], rtol=1e-12)
    van_der_pol = study("hopf")
    assert van_der_pol.statuses == ["ok"] * 9
    assert van_der_pol["growth"][4, 0, :2] == pytest.approx([0, -1 / 8], abs=1e-14)


@pytest.mark.parametrize("seed", range(3))
def test_planes_are_found_again_after_a_canonical_mixing(solve, seed):
    # Two saddles, equal for the seed 0, and a centre, in coordinates that two shears have mixed.
    random = np.random.default_rng(seed)
    shears = [(each + each.T) / 8 for each in random.uniform(-1, 1, (2, 3, 3))]
    define = "".join(
        f'{new}{i} = "{old}{i} + {" + ".join(f"({float(shear[i, j])})*{other}{j}" for j in range(3))}"\n'
        for new, old, other, shear in [("u", "q", "p", shears[0]), ("v", "p", "u", shears[1])]
        for i in range(3)
    )
    rate = 1 + 0.37 * seed
    nonlinear = "(u0*v0 + u1*v1)*(u2^2 + v2^2)/2 + u2^3"
    found = solve(f"""[system]
    variables = ["q0", "p0", "q1", "p1", "q2", "p2"]
    hamiltonian = "u0*v0 + {rate}*u1*v1 + 0.7*(u2^2 + v2^2)/2 + {nonlinear}"
    [system.define]\n{define}[scan]\norder = 3\n{SADDLES}""")
    assert found.statuses == ["ok"]
    growth, tunes = found.tunes(0, "growth"), found.tunes()
    assert [growth[plane, (0, 0, 0)] for plane in range(3)] == pytest.approx([1, rate, 0], rel=1e-14)
    assert [growth[plane, (0, 0, 1)] for plane in range(3)] == pytest.approx([0.5, 0.5, 0], rel=1e-12)
    assert 2 * np.pi * tunes[2, (1, 0, 0)] == pytest.approx(0.5, rel=1e-12)
    assert 2 * np.pi * tunes[2, (0, 0, 1)] == pytest.approx(-15 / 4 / 0.7, rel=1e-12)
    form = np.kron(np.eye(3), [[0, 1], [-1, 0]])
    matrix = found["transform"][0, :, 1:7]
    np.testing.assert_allclose(matrix.T @ form @ matrix, -form, atol=1e-14)


def test_without_the_key_a_saddle_is_unstable_and_has_its_eigenvalues(solve, tunescan):
    found = solve(f"{PENDULUM}[scan]\nk = [-4, 4]\norder = 3\n")
    assert found.statuses == ["unstable", "ok"] and "growth" not in found
    np.testing.assert_allclose(multipliers(found), np.exp([[2, -2], [2j, -2j]]), rtol=1e-15)
    assert "normal_form.saddles = true" in tunescan("show", "study.h5", "--where", "k=-4").stdout


def test_a_complex_quadruple_stays_unstable(archive_of, study, tunescan):
    overrides = ("scan.m=[0.01, 0.1]", "normal_form.saddles=true")
    found = study("lagrange", *overrides)
    assert found.statuses == ["ok", "unstable"]
    true = np.exp(2 * np.pi * np.roots([1, 0, 1, 0, 27 * 0.1 * 0.9 / 4]))
    np.testing.assert_allclose(np.poly(multipliers(found)[1]), np.poly(true), rtol=1e-12)
    assert (
        "complex quadruple" in tunescan("show", archive_of("lagrange", *overrides), "--where", "m=0.1").stdout
    )


def test_explain_prints_the_growth(source, tunescan):
    text = tunescan("explain", source / "configs" / "inverted_pendulum.toml", "--set=scan.order=3").stdout
    assert "6.25000" in text.split("Growth:")[1]


@pytest.mark.parametrize(
    "direction", [("--turns=300",), ("--plane=2", "--turns=300"), ("--direction=0,1,1", "--turns=1100")]
)
def test_tracking_on_the_centre_manifold_of_l1(archive_of, tunescan, direction):
    archive = archive_of("earth_moon_l1", "scan.order=9")
    printed = tunescan("track", archive, "--radius=0.01", "--json", *direction).stdout
    orbit = json.loads(printed)["orbits"][0]
    pairs = [pair for pair in zip(orbit["tracked_tune"], orbit["series_tune"], strict=True) if pair[0]]
    assert orbit["fate"] == "regular" and pairs
    for tracked, series in pairs:
        assert tracked == pytest.approx(series, abs=1e-10)


def test_tracking_beside_a_reflecting_saddle(solve, tunescan):
    solve(f"""[system]
    variables = ["x", "px", "y", "py"]
    map = ["u", "-x", "v", "-y"]
    define = {{ u = "px - 30*x + y^2", v = "py + 0.7*y + 2*x*y" }}
    [scan]\norder = 9\n{SADDLES}""")
    orbit = json.loads(tunescan("track", "study.h5", "--radius=0.1", "--json").stdout)["orbits"][0]
    assert orbit["tracked_tune"][1] == pytest.approx(orbit["series_tune"][1], abs=1e-11)
    assert "must stay at rest" in tunescan("track", "study.h5", "--plane=0", status=2).stderr


def test_a_multiplier_of_a_hundred_million(solve, study):
    # L1 in the elliptic problem, whose period is that of the circular one at e = 0.
    found = solve(f"""[system]
    variables = ["x", "px", "y", "py"]
    hamiltonian = "((px + y)^2 + (py - x)^2)/2 - ((x^2 + y^2)/2 + gravity)/(1 + e*cos(t))"
    define = {{ gravity = "(1 - m)/sqrt((x + m)^2 + y^2) + m/sqrt((x - 1 + m)^2 + y^2)" }}
    period = "2*pi"
    fixed_point = [0.8369151287720266, 0, 0, 0.8369151287720266]
    [scan]\nm = 0.012150585\ne = 0\norder = 3\n{SADDLES}""")
    # Its cube cancels in the shifts of the centre, which leaves them 8 digits of a double-double.
    assert found.statuses == ["inaccurate"]
    circular = study("earth_moon_l1")
    np.testing.assert_allclose(found["growth"][0, 0], 2 * np.pi * circular["growth"][0, 0, :3], rtol=1e-10)
    error = np.abs(found["tune"][0, 1, 1:] - 2 * np.pi * circular["tune"][0, 1, 1:3])
    assert (error < found["tune_error"][0, 1, 1:]).all() and found["tune_error"].max() < 1e-6
