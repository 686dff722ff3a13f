"""Damped, periodic and section maps against known values and against tracking; and `track` itself."""

import csv
import json

import numpy as np
import pytest

from studies import Group


@pytest.fixture
def track(tunescan):
    return lambda archive, *arguments: json.loads(tunescan("track", archive, "--json", *arguments).stdout)


def assert_shift_agrees(orbit, linear, share):
    assert orbit["fate"] == "regular"
    shift = orbit["tracked_tune"][0] - linear
    assert abs(shift) > 1e-6
    assert orbit["series_tune"][0] - linear == pytest.approx(shift, rel=share)


def runge_kutta(field, state, time, steps=2000):
    h = time / steps
    for step in range(steps):
        t = step * h
        a = field(t, state)
        b = field(t + h / 2, state + h / 2 * a)
        c = field(t + h / 2, state + h / 2 * b)
        state = state + h / 6 * (a + 2 * b + 2 * c + field(t + h, state + h * c))
    return state


def test_damped_tune_and_rate_agree_with_an_orbit(study):
    group = study("damped")
    case, friction, r = 4, 0.1, 0.2
    start = group.values_at("inverse_transform", case, [r, 0])
    end = runge_kutta(
        lambda _, z: np.array([z[1], -np.sin(z[0]) - friction * (1 + z[0] ** 2) * z[1]]), start, 1
    )
    advance = np.log(complex(*group.values_at("transform", case, end)) / r)
    assert advance.imag / (2 * np.pi) == pytest.approx(group.tune_at(case, [r * r])[0], abs=1e-10)
    assert -advance.real == pytest.approx(group.tune_at(case, [r * r], "damping")[0], abs=1e-10)
    assert group["damping"][case, 0, :2] == pytest.approx([friction / 2, friction / 8], rel=0.15)


def test_tunes_are_smooth_as_damping_ends(study):
    group = study("damped")
    assert set(group.statuses) == {"ok"}
    assert group["tune"][1] == pytest.approx(group["tune"][0], rel=1e-7)
    assert group["tune"][0, 0, :2] * 2 * np.pi == pytest.approx([1, -1 / 16])
    assert group["damping"][1, 0, :2] == pytest.approx([1e-9 / 2, 1e-9 / 8], rel=1e-6)


def test_damped_orbits(archive_of, study, track):
    (orbit,) = track(archive_of("damped"), "--where", "friction=0.01", "--radius", "0.4")["orbits"]
    assert_shift_agrees(orbit, study("damped")["tune"][3, 0, 0], 1e-7)


def test_mathieu(archive_of, study, track):
    group = study("mathieu")
    case = np.ravel_multi_index((2, 2), group.grid)  # a = 0.1, q = 0.3
    assert group["tune"][case, 0, 0] == pytest.approx(0.19511077698722848, rel=1e-13)
    assert group.statuses[-1] == "unstable"
    (orbit,) = track(archive_of("mathieu"), "--where", "a=0.1,q=0.3", "--radius", "0.04")["orbits"]
    assert_shift_agrees(orbit, group["tune"][case, 0, 0], 1e-7)


def test_a_driven_oscillator_is_expanded_about_its_periodic_orbit(solve):
    group = solve("""
        [system]
        variables = ["q", "p"]
        hamiltonian = "p^2/2 + q^2/2 + q^4/4 - 0.8*q*cos(w*t)"
        period = "2*pi/w"
        [scan]
        w = 2.7
        order = 11
    """)

    def one_period(state):
        return runge_kutta(
            lambda t, z: np.array([z[1], 0.8 * np.cos(2.7 * t) - z[0] - z[0] ** 3]), state, 2 * np.pi / 2.7
        )

    centre, offset = group["fixed_point"][0], np.array([0.02, 0.03])
    assert centre[0] < -0.1
    assert one_period(centre) == pytest.approx(centre, abs=1e-12)
    assert one_period(centre + offset) == pytest.approx(group.values_at("map", 0, offset), abs=1e-12)


def test_a_polynomial_orbit_does_not_upset_the_step(solve):
    field = '["p", "t^2*(2 - t)^2 + 12*t^2 - 24*t + 8 - q"]'  # solved by q = t^2 (2 - t)^2
    group = solve(f'[system]\nvariables=["q","p"]\nfield={field}\nperiod=2\n[scan]\norder=3')
    assert group["fixed_point"][0] == pytest.approx([0, 0], abs=1e-25)
    assert group["tune"][0, 0] == pytest.approx([1 / np.pi, 0], abs=1e-15)


def test_a_field_of_zero_gives_the_identity(solve):
    group = solve('[system]\nvariables=["q","p"]\nfield=["0", "0"]\nperiod=2\n[scan]\norder=3', status=1)
    assert group.statuses == ["degenerate"]
    assert np.array_equal(group["map"][0], np.eye(2, 10, 1))


def test_henon_heiles_section(archive_of, study, track):
    group = study("section")
    assert group["fixed_point"][-1] == pytest.approx([0.3026668174698299, 0], abs=1e-10)
    assert group["return_time"][-1] == pytest.approx(6.075615784322902, abs=1e-10)
    assert group["tune"][-1, 0, 0] == pytest.approx(1 - 2.039523215950859 / (2 * np.pi), abs=1e-10)
    (orbit,) = track(archive_of("section"), "--where", "E=0.125", "--radius", "0.008")["orbits"]
    assert_shift_agrees(orbit, group["tune"][-1, 0, 0], 1e-7)


def test_governor_orbits_inside_and_beyond_the_separatrix(archive_of, track, tmp_path):
    arguments = ("--where", "k=2,time=1", "--radius", "0.3,0.8,3", "-o", "orbits.csv")
    inside, *beyond = track(archive_of("governor"), *arguments)["orbits"]
    assert inside["fate"] == "regular"
    assert [orbit["rough_start"] for orbit in (inside, *beyond)] == [False, True, True]
    assert inside["tracked_tune"] == pytest.approx(inside["series_tune"], abs=1e-9)
    assert [(orbit["fate"], orbit["tracked_tune"]) for orbit in beyond] == [("escaped", [None])] * 2
    with (tmp_path / "orbits.csv").open() as file:
        turns = [
            {key: float(x) for key, x in row.items()} for row in csv.DictReader(file) if row["orbit"] == "0"
        ]
    assert len(turns) == inside["turns"] + 1
    assert np.ptp([row["p"] ** 2 / 2 - np.cos(row["q"]) - np.sin(row["q"]) ** 2 for row in turns]) < 1e-12
    assert [np.hypot(row["q1_nf"], row["p1_nf"]) for row in turns] == pytest.approx(
        [0.3] * len(turns), abs=1e-5
    )


def test_a_lost_orbit_is_reported(archive_of, tunescan):
    assert " lost " in tunescan("track", archive_of("henon"), "--where", "nu=0.205", "--radius", "2").stdout


def test_a_slow_beat_is_not_taken_for_chaos(archive_of, track):
    (orbit,) = track(archive_of("ring"), "--direction", "1,1", "--radius", "0.001")["orbits"]
    assert orbit["fate"] == "regular"
    assert orbit["tracked_tune"] == pytest.approx(orbit["series_tune"], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "where"),
    [
        ("governor", f"k={k},time=1,order={order}")
        for k, order in ((1.25, 21), (2, 3), (2, 11), (2, 21), (10, 21))
    ]
    + [
        ("henon", f"nu={nu},order={order}")
        for nu, order in ((0.205, 21), (0.31, 11), (0.383, 21), (0.153, 5))
    ]
    + [
        ("henon_4d", "order=11"),
        ("henon_heiles", "order=11"),
        ("lagrange", "m=0.001"),
        ("mathieu", "a=0.1,q=0.3"),
    ],
)
def test_valid_radius_is_near_the_limit_that_tracking_finds(archive_of, track, name, where):
    plane = 1 if name == "lagrange" else 0  # whose slow mode is limited by its transform
    found = track(archive_of(name), "--where", where, "--plane", plane)
    print(f"\n{name}, {where}: {found['valid_radius'] / found['agree_up_to']:.2f}")
    assert found["limit_found"]
    assert 0.5 < found["valid_radius"] / found["agree_up_to"] < 2


def test_valid_radius_is_that_of_the_stored_transform(archive_of, track):
    found = track(archive_of("lagrange"), "--where", "m=0.001", "--plane", 0)
    assert 0.5 < found["valid_radius"] / found["agree_up_to"] < 1.5


def test_valid_radius_grows_with_the_order(archive_of):
    radii = [Group(archive_of("governor"), order)["valid_radius"] for order in (3, 11, 21)]
    assert np.mean((radii[0] < radii[1]) & (radii[1] < radii[2])) == 1


def test_an_orbit_that_is_too_slow_is_refused_with_advice(solve, tunescan):
    solve('[system]\nvariables=["q","p"]\nmap=["q + p - 1e-10*sin(q)", "p - 1e-10*sin(q)"]\n[scan]\norder=3')
    assert "--turns" in tunescan("track", "study.h5", status=1).stderr


def beating_planes(tunes, kick):
    return f"""
        [system]
        variables = ["x", "px", "y", "py"]
        map = ["c*x + s*a", "-s*x + c*a", "C*y + S*b", "-S*y + C*b"]
        [system.define]
        c = "cos(2*pi*{tunes[0]})"
        s = "sin(2*pi*{tunes[0]})"
        C = "cos(2*pi*{tunes[1]})"
        S = "sin(2*pi*{tunes[1]})"
        a = "px + {kick[0]}"
        b = "py + {kick[1]}"
        [scan]
        order = 3
    """


def test_an_orbit_shorter_than_its_beat_confirms_nothing(solve, track):
    """At r = 0.01 the series gives 0.3100015, whereas 4 million turns have lines at 0.310000 and 0.310003."""
    solve(beating_planes((0.31, 0.31), ("1e-7*y - x^3", "1e-7*x")))
    found = track("study.h5", "--radius", "0.001,0.003,0.01,0.03")
    assert [orbit["fate"] for orbit in found["orbits"]] == ["irregular"] * 4
    assert found["orbits"][2]["tracking_error"][0] > 1e-6
    assert 0 < found["agree_up_to"] < 3e-4


def test_a_beat_of_higher_order_is_seen_too(solve, track):
    solve(beating_planes((0.31, "(0.155 + 1e-8)"), ("1e-4*y^2 - x^3", "2e-4*x*y")))
    (orbit,) = track("study.h5", "--direction", "1,1", "--radius", "0.003", "--turns", "1000")["orbits"]
    assert (orbit["fate"], orbit["in_slow_beat"]) == ("irregular", True)


def test_equal_tunes_that_nothing_couples_do_not_beat(solve, track):
    solve(beating_planes((0.31, 0.31), ("-x^3", "-y^3")))
    found = track("study.h5", "--direction", "1,1", "--radius", "0.001,0.003")
    assert [orbit["fate"] for orbit in found["orbits"]] == ["regular"] * 2
    assert found["agree_up_to"] == 0.003
