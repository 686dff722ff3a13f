import itertools
import math

import numpy as np
import pytest

from tunescan import Archive, ArchiveError
from tunescan.plot.command import main
from tunescan.plot.footprint import resonance_lines
from tunescan.plot.pictures import draw
from tunescan.plot.request import Request
from tunescan.plot.where import parse_where


def axes_of(path, picture, **options):
    with Archive(path) as archive:
        return draw(Request(archive, **options), picture).axes


def lines_of(axes):
    return {line.get_label(): line.get_xydata().T for line in axes.lines}


def linear_tune(k, time):
    return np.sqrt(k - 1 / k) * time / (2 * np.pi)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_formats(governors, tmp_path, suffix, start):
    assert main([str(governors), "growth", "-o", str(tmp_path / f"a.{suffix}")]) == 0
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


def test_no_options_and_no_tracker_still_give_a_picture(governors, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main([str(governors)]) == 0
    printed = capsys.readouterr()
    assert (tmp_path / printed.out.strip()).stat().st_size > 0
    assert "no tracked points" in printed.err


def test_the_overview_fits_the_archive(two_planes, with_knob, archive_of):
    def x_labels(path):
        return [axes.get_xlabel().split()[0] for axes in axes_of(path, "overview") if axes.get_xlabel()]

    assert x_labels(two_planes) == ["amplitude", "Q₁", "degree"]
    assert x_labels(with_knob) == ["amplitude", "degree"]
    assert x_labels(archive_of("paper", "scan.order=1")) == ["amplitude", "degree"]
    assert x_labels(archive_of("paper", "scan.k=[2,3]", "output.store=['map']")) == ["k", "degree"]


def test_amplitude_shows_orders_and_tracked_tunes(governors, tunescan):
    top, bottom = axes_of(governors, "amplitude", where={"k": 2, "time": 1}, program=str(tunescan.path))
    lines = lines_of(top)
    assert lines["order 5"][1, 0] == pytest.approx(linear_tune(2, 1))
    radii, tunes = lines["tracked"][:, :8]
    np.testing.assert_allclose(np.interp(radii, *lines["order 21"]), tunes, atol=1e-6)
    assert any(label.startswith("valid radius") for label in lines)
    assert 0.6 < bottom.get_xlim()[1] < 0.9  # the separatrix is at r = 0.66


def test_orbits_keep_their_energy_and_their_radius(governors, tunescan):
    options = {"where": {"k": 2, "time": 1}, "radius": 0.2, "program": str(tunescan.path)}
    original, normal = axes_of(governors, "orbits", **options)
    q, p = original.lines[-2].get_data()
    assert np.ptp(q) > 0.3
    assert np.ptp(p**2 / 2 - np.cos(q) - np.sin(q) ** 2) < 1e-10
    np.testing.assert_allclose(np.hypot(*normal.lines[-2].get_data()), 0.2, atol=1e-7)


def test_orbits_stay_where_the_transform_holds(two_planes, tunescan):
    _, normal = axes_of(two_planes, "orbits", program=str(tunescan.path))
    circle, points = (np.hypot(*line.get_data()) for line in normal.lines[-3:-1])
    assert circle[0] > 0.1
    np.testing.assert_allclose(points, circle[0], rtol=0.1)


def test_amplitude_narrows_to_the_orbits_that_survive(archive_of, tunescan):
    top, _ = axes_of(archive_of("ring"), "amplitude", program=str(tunescan.path))
    assert len(lines_of(top)["tracked"][0]) > 2
    assert len(lines_of(top)["orbit lost"][0]) < 8


def test_damped_orbits_are_drawn_at_their_start(archive_of, tunescan):
    damped = archive_of("damped", "scan.friction=1e-3")
    top, _ = axes_of(damped, "amplitude", radius=0.2, program=str(tunescan.path))
    r, tunes = lines_of(top)["tracked, decay taken out by the series"]
    np.testing.assert_allclose(tunes, (1 - r**2 / 16) / (2 * np.pi), atol=2e-6)  # the pendulum's


def test_a_kept_resonance_shows_its_strength(archive_of):
    axes = axes_of(archive_of("extraction"), "heatmap")[0]
    weak, strong = axes.collections[0].get_array().filled(np.nan).reshape(2, 16)
    np.testing.assert_allclose(strong / weak, 2)
    assert len(axes.lines[0].get_xdata()) == 32


def test_a_coefficient_along_an_axis(governors):
    top, bottom = axes_of(governors, "coefficient", where={"time": 2}, powers=[0])
    k, tune = top.lines[0].get_data()
    assert k.tolist() == [0.5, 1.5, 2, 3]
    np.testing.assert_allclose(tune, [np.nan, *linear_tune(k[1:], 2)])
    assert [text.get_text() for text in top.get_legend().get_texts()] == ["no_fixed_point (1)"]
    assert bottom.get_ylabel() == "estimated error"


def test_a_coefficient_of_the_map(henons):
    (axes,) = axes_of(henons, "coefficient", dataset="map", component="p", powers=[2, 0])
    tune, value = axes.lines[0].get_data()
    np.testing.assert_allclose(value, np.cos(2 * np.pi * tune))


@pytest.mark.parametrize("along", [["k", "time"], ["time", "k"]])
def test_the_heat_map_puts_each_case_in_its_cell(governors, along):
    values, failed = axes_of(governors, "heatmap", along=along, powers=[0])[0].collections
    expected = linear_tune(np.array([np.nan, 1.5, 2, 3]), np.array([[1], [np.pi / 2], [2]]))
    expected = expected if along[0] == "k" else expected.T
    np.testing.assert_allclose(values.get_array().filled(np.nan).reshape(expected.shape), expected)
    assert (failed.get_array().mask.reshape(expected.shape) == np.isfinite(expected)).all()


def test_growth_shows_the_largest_coefficient_of_each_degree(henons):
    c, s = np.cos(2 * np.pi * 0.205), np.sin(2 * np.pi * 0.205)
    axes, _ = axes_of(henons, "growth", where={"Q": 0.205})
    np.testing.assert_allclose(lines_of(axes)["map"], [[1, 2], [max(c, s)] * 2])


def test_growth_keeps_coefficients_of_any_size(archive_of):
    path = archive_of(
        "paper",
        "system.hamiltonian='p^2/2 + q^2/2 + k*q^4'",
        "scan.k=1e60",
        "scan.order=9",
        "system.fixed_point=[0, 0]",
    )
    degrees, powers = lines_of(axes_of(path, "growth")[0])["tune"]
    assert degrees.tolist() == [0, 2, 4, 6, 8]
    assert powers[1] == pytest.approx(np.log10(1.5e60 / (2 * np.pi)))
    assert powers[-1] > 240


@pytest.mark.parametrize(("friction", "note"), [(0, "(r² = 2J)"), (0.1, "r² ≠ 2J")])
def test_the_amplitude_is_called_an_action_only_where_it_is_one(archive_of, friction, note):
    assert note in axes_of(archive_of("damped"), "amplitude", where={"friction": friction})[-1].get_xlabel()


def test_the_footprint_starts_at_the_linear_tunes(two_planes):
    axes = axes_of(two_planes, "footprint", radius=0.1)[0]
    lines = lines_of(axes)
    np.testing.assert_allclose(lines["linear tunes"][:, 0], [0.168, 0.201])
    np.testing.assert_allclose(
        lines["r₁ alone, up to 0.1"][:, -1], [0.168 - 5.107e-4, 0.201 + 5.07e-4], atol=1e-5
    )
    assert "6Q₁ = 1" in [text.get_text() for text in axes.texts]


@pytest.mark.parametrize("seed", range(5))
def test_every_resonance_line_in_a_box_is_found_once(seed):
    box = np.sort(np.random.default_rng(seed).uniform(-1, 1, (2, 2)))
    found = [line for order in range(1, 5) for line in resonance_lines(order, box, flow=False)]
    expected = []
    for a, b, p in itertools.product(range(-4, 5), repeat=3):
        sides = {np.sign(a * x + b * y - p) for x, y in itertools.product(*box)}
        if abs(a) + abs(b) <= 4 and (a, b) > (0, 0) and math.gcd(a, b, p) == 1 and len(sides) > 1:
            expected.append((a, b, p))
    assert sorted(multiples for multiples, _ in found) == expected
    for (a, b, p), ends in found:
        np.testing.assert_allclose([a, b] @ ends, p, atol=1e-12)
        assert (ends >= box[:, :1] - 1e-12).all() and (ends <= box[:, 1:] + 1e-12).all()


def test_where_takes_constant_expressions():
    where = parse_where(["a=-2^2, b = atan2(1, 1),ω=1.0D-3", "time=pi/2"])
    assert where == {"a": -4, "b": np.pi / 4, "ω": 1e-3, "time": np.pi / 2}
    for text in ("k", "k=", "k=2x", "k=1,5", "k=1,k=2", "k=1/0", "k=exit()", "k=9^9^9^9"):
        with pytest.raises(ArchiveError, match="--where"):
            parse_where([text])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--where k=2.2", "the nearest is 2"),
        ("amplitude --where k=0.5", "(no_fixed_point) has no tunes"),
        ("footprint", "needs two planes"),
        ("heatmap --where k=2", "needs two axes"),
        ("coefficient --along tim", "did you mean 'time'"),
        ("coefficient --powers 11", "order 21 has no term"),
        ("coefficient --dataset twiss_beta --powers 1", "does not apply"),
        ("orbits --no-track", "needs tracking"),
        ("--plane 1", "--plane must be from 0 to 0"),
    ],
)
def test_a_bad_request_exits_2_and_draws_nothing(governors, tmp_path, capsys, arguments, message):
    assert main([str(governors), *arguments.split(), "-o", str(tmp_path / "a.png")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "a.png").exists()
