"""The governor, Henon map and pendulum against true values, and identities on random systems."""

import numpy as np
import pytest

from studies import listed, reference, reference_tunes, shown, worst_by_degree, worst_relative

SPEEDS = [1.0625, 1.25, 2, 10, 100]


@pytest.mark.parametrize("k", SPEEDS)
def test_governor_tunes_through_order_41_at_every_time(study, k):
    period = f"2*pi/sqrt({k} - 1/{k})"
    times = listed([-2, 0.1, 1, 50, *(f"{period}/{n}" for n in (4, 3, 2, 1))])
    group = study("governor", f"scan.k={k}", "scan.order=41", f"scan.time={times}", 'output.store=["tune"]')
    true = np.array([float(row[2]) for row in reference("governor_tunes") if float(row[0]) == k][:21])
    assert set(group.statuses) == {"ok"}
    worst = np.abs(group["tune"][:, 0] / np.outer(group["time"], true) - 1).max()
    assert shown(f"governor tunes, k = {k}", worst) < 1e-13  # as the README says


# One case takes the path for single series, and several fill lanes.
@pytest.mark.parametrize("speeds", ["2", "[2, 3, 4, 5]"])
@pytest.mark.parametrize("name", ["map", "transform", "normal_map"])
def test_governor_maps_at_order_21(study, name, speeds):
    group = study("governor", f"scan.k={speeds}", "scan.order=21", "scan.time=1")
    places = {tuple(powers): i for i, powers in enumerate(group["exponents"].tolist())}
    true = np.zeros_like(group[name][0])
    for dataset, component, q, p, value in reference("governor_maps"):
        if dataset == name:
            true[int(component), places[int(q), int(p)]] = float(value)
    assert shown(f"governor {name}", worst_by_degree(group[name][0], true, group.degrees)) < 1e-12


def test_henon_tunes(study):
    group = study("henon")
    (case,) = np.flatnonzero(group["nu"] == 0.205)
    assert shown("henon", worst_relative(group.tunes(case), reference_tunes("henon_2d", 1))) < 1e-11


def test_pendulum_frequency_is_the_slope_of_its_known_energy(solve):
    group = solve(
        '[system]\nvariables=["q","p"]\nhamiltonian="p^2/2 + 1 - cos(q)"\n[scan]\norder=9\ntime="2*pi"'
    )
    energy = np.array([1, -1 / 16, -1 / 256, -5 / 8192, -33 / 262144])  # in J, J^2, ...
    assert group["tune"][0, 0] == pytest.approx(energy * np.arange(1, 6) / 2.0 ** np.arange(5), rel=1e-13)


def test_a_time_of_zero_is_the_identity_and_a_negative_one_the_inverse(study):
    group = study("governor", "scan.k=2", "scan.order=21", "scan.time=[0, 1.3, -1.3]")
    assert group.statuses == ["ok"] * 3
    assert not group["tune"][0].any()
    assert np.array_equal(group["map"][0][:, 1:], np.eye(2, len(group.degrees) - 1))
    start, centre = np.array([0.05, -0.03]), group["fixed_point"][0]
    there = group.values_at("map", 1, start) - centre
    assert group.values_at("map", 2, there) - centre == pytest.approx(start, abs=1e-15)


def test_bad_cases_carry_a_status_and_leave_their_neighbours_alone(study):
    mixed = study("governor", "scan.k=[0.5, 1, 2, 3, -2]", "scan.order=11", "scan.time=1")
    clean = study("governor", "scan.k=[5, 6, 2, 3, 7]", "scan.order=11", "scan.time=1")
    assert mixed.statuses == ["no_fixed_point", "degenerate", "ok", "ok", "unstable"]
    for name in ("tune", "tune_error", "transform", "normal_map", "twiss_beta"):
        assert np.isnan(mixed[name][[0, 1, 4]]).all()
        assert np.array_equal(mixed[name][2:4], clean[name][2:4])
    assert np.isfinite(mixed["map"][4]).all()


def test_a_singular_point_is_a_status(solve):
    text = '[system]\nvariables=["q","p"]\nhamiltonian="p^2/2 + sqrt(q^2 + a)"\n[scan]\na=[0, 1]\norder=5'
    assert solve(text).statuses in (["not_finite", "ok"], ["no_fixed_point", "ok"])


def random_potential(seed):
    c = np.random.default_rng(seed).uniform(-0.5, 0.5, 5)
    return f"""
        [system]
        variables = ["q", "p"]
        hamiltonian = "p^2/2 + w^2*q^2/2 + ({c[0]})*q*p + ({c[1]})*q^3 + rest"
        define.rest = "({c[2]})*q^2*p^2 + ({c[3]})*sin(q)^3*exp(({c[4]})*q)"
        [scan]
        w = [0.83, 1.01, 1.29, 1.71]
        order = 13
        time = 0.7
    """


@pytest.mark.parametrize("seed", range(4))
def test_identities_on_random_potentials(solve, seed):
    group = solve(random_potential(seed))
    assert set(group.statuses) == {"ok"}
    point = np.random.default_rng(seed).uniform(-0.02, 0.02, 2)
    for case in range(4):
        normal = group.values_at("transform", case, point)
        image = group.values_at("map", case, point) - group["fixed_point"][case]
        turned = group.values_at("normal_map", case, normal)
        assert turned == pytest.approx(group.values_at("transform", case, image), abs=1e-14)
        assert group.values_at("inverse_transform", case, normal) == pytest.approx(point, abs=1e-14)
        for name, area in (("map", 1), ("transform", -1)):
            slopes = [group.values_at(name, case, point + 1e-30j * axis).imag * 1e30 for axis in np.eye(2)]
            assert np.linalg.det(slopes) == pytest.approx(area, abs=1e-12)
        monomials = np.prod(point ** group["exponents"], axis=1)
        assert group["tune_original"][case] @ monomials == pytest.approx(
            group.tune_at(case, [normal @ normal]), abs=1e-14
        )
    assert group["residual"].max() < 1e-11


@pytest.mark.parametrize("seed", range(4))
def test_the_two_routes_agree(solve, seed):
    by_field = solve(random_potential(seed), "normal_form.route=field")
    by_map = solve(random_potential(seed), "normal_form.route=map", "normal_form.precision=double-double")
    assert by_field["tune"] == pytest.approx(by_map["tune"], rel=1e-10)
    for case in range(4):
        assert worst_by_degree(by_field["transform"][case], by_map["transform"][case], by_map.degrees) < 1e-12
