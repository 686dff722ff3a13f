"""Coupled planes, negative energy, units and knobs."""

import numpy as np
import pytest

from studies import listed, reference, reference_tunes, shown, worst_relative

# Governors, whose tunes are known, as (k, the sign and scale of their energy).
OSCILLATORS = [(2, 1), (10, -0.77), (1.25, 1.13)]


def governor_series(k, terms):
    return np.array([float(row[2]) for row in reference("governor_tunes") if float(row[0]) == k][:terms])


def governor_energy(k, q, p):
    angle = f"(acos(1/{k}) + {q})"
    return f"({p}^2/2 - cos{angle} - {k}*sin{angle}^2/2)"


def random_symplectic(planes, seed):
    """Cayley's transform of a random Hamiltonian matrix."""
    symmetric = np.random.default_rng(seed).uniform(-0.12, 0.12, (2 * planes, 2 * planes))
    generator = np.kron(np.eye(planes), [[0, 1], [-1, 0]]) @ (symmetric + symmetric.T) / 2
    return np.linalg.solve(np.eye(2 * planes) - generator, np.eye(2 * planes) + generator)


def mixed_oscillators(matrix, order):
    names = [f"v{i}" for i in range(len(matrix))]
    rows = [
        " + ".join(f"({float(x)!r})*{name}" for x, name in zip(row, names, strict=True)) for row in matrix
    ]
    energies = [
        f"({scale})*{governor_energy(k, f'u{2 * j}', f'u{2 * j + 1}')}"
        for j, (k, scale) in enumerate(OSCILLATORS[: len(matrix) // 2])
    ]
    return "\n".join(
        [
            "[system]",
            f"variables = {listed(names)}",
            f'hamiltonian = "{" + ".join(energies)}"',
            "[system.define]",
        ]
        + [f'u{i} = "{row}"' for i, row in enumerate(rows)]
        + ["[scan]", f"order = {order}", "time = 0.9", "[output]", 'store = ["tune"]']
    )


def assert_own_series(group, planes):
    assert group.statuses == ["ok"]
    for (plane, powers), value in group.tunes().items():
        k, scale = OSCILLATORS[plane]
        size = 0.9 * scale * governor_series(k, 9)[sum(powers)]
        if powers[plane] == sum(powers):
            assert value == pytest.approx(size, rel=1e-10)
        else:
            assert abs(value) < 1e-10 * max(
                abs(governor_series(k, 9)[sum(powers)]) for k, _ in OSCILLATORS[:planes]
            )


@pytest.mark.parametrize("route", ["field", "map"])
@pytest.mark.parametrize(("planes", "order"), [(2, 9), (3, 5)])
def test_mixed_oscillators_give_back_their_own_tunes(solve, planes, order, route):
    text = mixed_oscillators(random_symplectic(planes, planes), order)
    assert_own_series(solve(text, f"normal_form.route={route}"), planes)


@pytest.mark.parametrize("route", ["field", "map"])
@pytest.mark.parametrize("lengths", [(1e7, 1e7), (1e-6, 1e-6), (1e7, 1e-6)])
def test_si_sizes_change_nothing(solve, lengths, route):
    units = np.diag([size for length in lengths for size in (1 / length, length)])
    assert_own_series(
        solve(mixed_oscillators(random_symplectic(2, 5) @ units, 7), f"normal_form.route={route}"), 2
    )


@pytest.mark.parametrize("length", [1e7, 1e-6])
def test_tunes_scale_with_the_unit_of_action(solve, length):
    energy = governor_energy(2, f"q/{length}", f"(p/{length})")
    group = solve(f'[system]\nvariables=["q","p"]\nhamiltonian="{length}^2*{energy}"\n[scan]\norder=21')
    assert group.statuses == ["ok"]
    assert group["tune"][0, 0] * length ** (2.0 * np.arange(11)) == pytest.approx(
        governor_series(2, 11), rel=1e-12
    )


@pytest.mark.parametrize("name", ["henon_4d", "henon_heiles"])
def test_two_planes_against_true_values(study, name):
    assert shown(name, worst_relative(study(name).tunes(), reference_tunes(name, 2))) < 1e-10


def test_planes_keep_their_labels_whichever_tune_is_larger(study):
    group = study("henon_4d", "scan.nu_x=[0.168, 0.83]", "scan.nu_y=[0.07, 0.61]", "scan.order=3")
    assert group["tune"][:, :, 0] == pytest.approx(
        np.array([[0.168, 0.07], [0.168, 0.61], [0.83, 0.07], [0.83, 0.61]])
    )


def test_the_shift_of_tunes_above_one_half(study):
    group = study("henon", "scan.nu=[0.205, 0.45, 0.55, 0.795, 0.93]", "scan.order=3")
    mu = 2 * np.pi * group["nu"]
    known = -(3 / np.tan(mu / 2) + 1 / np.tan(3 * mu / 2)) / (32 * np.pi)  # of a thin sextupole
    assert group["tune"][:, 0] == pytest.approx(np.stack([group["nu"], known], axis=1), rel=1e-13)


@pytest.mark.parametrize("route", ["field", "map"])
def test_governor_with_its_speed_as_a_knob(study, route):
    group = study("knob", f"normal_form.route={route}")
    true = {(0, (int(r), int(dk))): float(value) for r, dk, value in reference("governor_knob")}
    assert shown(f"governor with a knob, {route}", worst_relative(group.tunes(), true)) < 1e-11
    angle = group["fixed_point_series"][0, 0] @ 0.01 ** group["knob_exponents"][:, 0].astype(float)
    assert angle == pytest.approx(np.arccos(1 / 2.01), abs=1e-15)


def test_arnolds_determinant_vanishes_at_the_known_mass_ratio(study):
    ratio = 0.0109136676772
    group = study("lagrange", f"scan.m=[{ratio - 1e-9}, {ratio + 1e-9}]", "scan.order=3")
    signs = []
    for case in range(2):
        tunes = group.tunes(case)
        fast, slow = tunes[0, (0, 0)], tunes[1, (0, 0)]
        assert fast * slow < 0
        actions = np.abs([slow, fast])  # where the linear energy is zero
        slopes = np.array([[tunes[plane, powers] for powers in ((1, 0), (0, 1))] for plane in range(2)])
        signs.append(np.sign(actions @ slopes @ actions))
    assert signs[0] == -signs[1]


def test_l4_is_unstable_beyond_rouths_ratio(study):
    group = study("lagrange")
    assert [status == "unstable" for status in group.statuses] == list(27 * group["m"] * (1 - group["m"]) > 1)
