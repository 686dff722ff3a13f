"""Error estimates, double-double and automatic precision. `pytest -s` prints the figures."""

from fractions import Fraction

import numpy as np
import pytest

from studies import listed, reference, shown

TUNES_ONLY = 'output.store=["tune"]'
RANDOM = np.random.default_rng(4)
SPEEDS = f"scan.k={listed(RANDOM.uniform(1.05, 10, 128))}"
TIMES = f"scan.time={listed(RANDOM.uniform(0.1, 5, 16))}"
OFFSETS = [f"{sign}{size}" for size in np.geomspace(1e-3, 1e-12, 100) for sign in "+-"]
FRACTIONS = ("1/2", "1/3", "1/4", "1/5", "2/5", "1/6", "1")


def near_resonances(k):
    return listed(f"{turn}*2*pi/sqrt({k} - 1/{k}) {offset}" for turn in FRACTIONS for offset in OFFSETS)


STUDIES = {
    "governor": ("governor", "scan.order=21", SPEEDS, TIMES),
    "resonant times, k = 2": ("governor", "scan.order=21", "scan.k=2", f"scan.time={near_resonances(2)}"),
    "resonant times, k = 10": ("governor", "scan.order=21", "scan.k=10", f"scan.time={near_resonances(10)}"),
    "henon": ("henon", "scan.order=21", f"scan.nu={listed(RANDOM.uniform(0.01, 0.99, 1000))}"),
    "henon_4d": (
        "henon_4d",
        "scan.order=11",
        *(f"scan.nu_{plane}={listed(RANDOM.uniform(0.01, 0.99, 16))}" for plane in "xy"),
    ),
    "section": ("section", "scan.E={from=0.055, to=0.125, count=256}"),
    "mathieu": ("mathieu", "scan.a={from=-0.1, to=0.5, count=32}", "scan.q={from=0.1, to=0.9, count=32}"),
    "damped": ("damped", "scan.friction={from=1e-6, to=1, count=512, spacing='log'}"),
    "knob": ("knob", SPEEDS),
    "lagrange": ("lagrange", "scan.m={from=0.0011, to=0.038, count=256}"),
}


def true_errors(group, truth):
    return np.abs(group["tune"] - truth["tune"] - truth["tune_low"])


def sizes_to_judge_by(truth):
    """Of the many terms of two planes, some are passing through zero: the terms before them stand in."""
    sizes, powers = np.abs(truth["tune"]), truth["tune_exponents"].astype(int)
    judged = sizes.copy()
    for term in range(1, len(powers) if sizes.shape[1] > 1 else 0):
        before = np.abs(powers - powers[term]).sum(axis=1) == 1
        before[term:] = False
        judged[..., term] = np.maximum(sizes[..., term], sizes[..., before].min(axis=-1))
    return judged


@pytest.mark.parametrize("precision", ["double", "auto"])
@pytest.mark.parametrize("name", STUDIES)
def test_estimates_cover_the_true_errors(study, name, precision):
    truth = study(*STUDIES[name], TUNES_ONLY, "normal_form.precision=double-double")  # flows: the field route
    route = "map" if STUDIES[name][0] == "governor" else "auto"
    group = study(
        *STUDIES[name], TUNES_ONLY, f"normal_form.precision={precision}", f"normal_form.route={route}"
    )
    errors, ok = true_errors(group, truth), np.array(group.statuses) == "ok"
    known = np.isfinite(errors)
    covered = np.mean(errors[known] <= 10 * group["tune_error"][known])
    excess = np.median(group["tune_error"][known & (errors > 0)] / errors[known & (errors > 0)])
    worst = np.max(errors[ok] / np.abs(truth["tune"][ok]), initial=0)
    print(
        f"\n{name}, {precision}: {ok.sum()} of {ok.size} ok, {group['double_double'].sum()} redone,", end=" "
    )
    print(f"worst ok {worst:.1e}, covered {covered:.4%}, median estimate/error {excess:.1f}")
    assert (errors[ok] <= 1e-9 * sizes_to_judge_by(truth)[ok]).all()
    assert known.sum() > 1000
    assert covered >= 0.999
    assert excess <= 100
    assert ok.any() or name.startswith("resonant")


@pytest.mark.parametrize("k", [1.0625, 1.25, 2, 10, 100])
def test_double_double_through_order_61(study, k):
    group = study("paper", f"scan.k={k}", "scan.order=61", TUNES_ONLY, "normal_form.precision=double-double")
    true = [Fraction(row[2]) for row in reference("governor_tunes") if float(row[0]) == k]
    words = zip(group["tune"][0, 0], group["tune_low"][0, 0], true, strict=True)
    worst = max(abs((Fraction(high) + Fraction(low)) / value - 1) for high, low, value in words)
    assert shown(f"governor in double-double, k = {k}", worst) < 1e-29  # as the README says


def test_constants_are_read_to_double_double(solve):
    text = (
        '[system]\nvariables=["q","p"]\nhamiltonian="0.1*a*pi*(q^2 + p^2)"\n[scan]\na=0.3\norder=1\ntime=0.7'
    )
    group = solve(text, "normal_form.precision=double-double")
    assert (
        abs(Fraction(group["tune"].item()) + Fraction(group["tune_low"].item()) - Fraction(21, 1000)) < 1e-31
    )


def test_a_case_is_redone_and_then_inaccurate_as_it_nears_a_resonance(tunescan, source, tmp_path, study):
    times = listed(["1", *(f"pi/2/sqrt(1.5) + {offset}" for offset in ("1e-6", "1e-11"))])
    overrides = ("scan.order=21", f"scan.time={times}", "normal_form.route=map")
    group = study("paper", *overrides)
    assert group.statuses == ["ok", "ok", "inaccurate"]
    assert group["double_double"].tolist() == [0, 1, 1]
    assert np.isfinite(group["tune"]).all()
    assert group["tune_error"][2, 0, -1] > 1e-10 * abs(group["tune"][2, 0, -1])
    summary = tunescan("run", source / "configs/paper.toml", *(f"--set={each}" for each in overrides)).stdout
    assert "2 cases redone" in summary


@pytest.mark.parametrize(
    "hamiltonian",
    [
        "(p^2 + a*q^2)/2",  # linear
        "((p + q^2)^2 + a*q^2)/2",  # linear in other coordinates
        "p^2/2 + a*(1 - exp(-q))^2",  # Morse: the tune is linear in the action
        "(p^2 + q^2)/2 + q^3 + 2.5*a*q^4",  # the r^2 term changes sign at a = 1
    ],
)
@pytest.mark.parametrize("route", ["field", "map"])
def test_coefficients_that_are_zero_are_ok(solve, hamiltonian, route):
    text = f'[system]\nvariables=["q","p"]\nhamiltonian="{hamiltonian}"\n[scan]\norder=7\ntime=0.7'
    group = solve(text, "scan.a=[0.9, 0.999999, 1, 1.000000000001, 1.2]", f"normal_form.route={route}")
    assert np.abs(group["tune"][2, 0, 1:]).min() < 1e-13
    assert set(group.statuses) == {"ok"}
    # Doubles cannot tell a zero from what their noise hides. Exact zeros and changes of sign are plain.
    assert group["double_double"].all() == ("exp" in hamiltonian or "(p + q^2)" in hamiltonian)


def test_estimates_stay_close_on_a_long_chain(solve):
    cells = ['x0 = "x"', 'p0 = "px"']
    for i in range(60):
        cells += [
            f'a{i} = "p{i} - 0.47*x{i} - ks*x{i}^2 + 0.05*delta"',
            f'u{i} = "x{i} + 2.5*a{i}/(1 + delta)"',
            f'p{i + 1} = "a{i} + 0.47*u{i} + 0.05*delta"',
            f'x{i + 1} = "u{i} + 2.5*p{i + 1}/(1 + delta)"',
        ]
    system = ["[system]", 'variables = ["x", "px"]', 'map = ["x60", "p60"]', 'knobs = ["delta"]']
    scan = ["[scan]", "delta = 0", "ks = { from = 0.01, to = 0.5, count = 128 }", "order = 4"]
    text = "\n".join([*system, "[system.define]", *cells, *scan])
    truth = solve(text, TUNES_ONLY, "normal_form.precision=double-double")
    group = solve(text, TUNES_ONLY)
    plain = group["double_double"] == 0
    excess = (group["tune_error"] / true_errors(group, truth))[plain, :, 1:]
    print(f"\nlong chain: {(~plain).sum()} of {plain.size} redone, estimate/error {np.median(excess):.1f}")
    assert excess.min() > 0.1
    assert np.median(excess) < 30
    assert plain.mean() > 0.9
