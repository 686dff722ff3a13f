import shutil
import tracemalloc

import h5py
import numpy as np
import pytest

from tunescan import AccuracyWarning, Archive, ArchiveError


def reference(source, name):
    return np.loadtxt(source / "tests/data/reference" / name, delimiter=",", skiprows=1)


def governor_tune(source, k, r):
    """For unit time."""
    return sum(
        value * r ** (2 * n) for each, n, value in reference(source, "governor_tunes.csv") if each == k
    )


def test_an_archive_describes_itself(governors):
    with Archive(governors) as archive:
        assert archive.orders == (5, 21)
        assert {name: list(values) for name, values in archive.axes.items()} == {
            "k": [3, 0.5, 2, 1.5],
            "time": [1, np.pi / 2, 2],
        }
        assert (archive.variables, archive.knobs, archive.planes) == (("q", "p"), (), 1)
        assert archive.dimensions("tune") == ("k", "time", "plane", "term")
        assert "hamiltonian" in archive.config


def test_the_tune_of_a_case_chosen_by_value(governors, source):
    r = np.array([0, 0.05, 0.1])
    with Archive(governors) as archive:
        tune = archive.case(k=2, time=1.5707963268).tune
        assert archive.case(k=2, time=1, order=5).tune.exponents.tolist() == [[0], [2], [4]]
    np.testing.assert_allclose(tune(r), [np.pi / 2 * governor_tune(source, 2, r)], rtol=1e-13)


def test_maps_and_transforms_fit_the_true_system(henons):
    x, p = np.random.default_rng(1).uniform(-0.02, 0.02, (2, 50))
    c, s = np.cos(2 * np.pi * 0.205), np.sin(2 * np.pi * 0.205)
    after = [c * x + s * (p + x**2), c * (p + x**2) - s * x]
    with Archive(henons) as archive:
        case = archive.case(Q=0.205)
        normal = case.transform(x, p)
        np.testing.assert_allclose(case.map(x, p), after, atol=1e-15)
        np.testing.assert_allclose(case.inverse_transform(*normal), [x, p], atol=1e-14)
        np.testing.assert_allclose(case.normal_map(*normal), case.transform(*after), atol=1e-14)
        np.testing.assert_allclose(
            case.series("tune_original")(x, p), case.tune(np.hypot(*normal)), atol=1e-13
        )


def test_two_planes(two_planes, source):
    expected = np.zeros(2)
    for plane, i, j, value in reference(source, "henon_4d.csv"):
        expected[int(plane)] += value * 0.1 ** (2 * i) * 0.2 ** (2 * j) * (i + j <= 3)
    with Archive(two_planes) as archive:
        np.testing.assert_allclose(archive.case().tune(0.1, 0.2), expected, rtol=1e-12)


def test_a_knob_moves_the_tune_and_the_fixed_point(with_knob):
    k = 2.03
    with Archive(with_knob) as archive:
        case = archive.case()
        np.testing.assert_allclose(case.tune(0, k=k - 2), [np.sqrt(k - 1 / k) / (2 * np.pi)], rtol=1e-12)
        point = case.series("fixed_point_series")(k=k - 2)
        np.testing.assert_allclose(point, [np.arccos(1 / k), 0], atol=1e-12)


def test_what_a_case_could_not_give_is_nan(governors, henons):
    with Archive(governors) as archive:
        case = archive.case(k=0.5, time=1)
        assert case.status == "no_fixed_point"
        assert np.isnan([case.tune(0), case.tune.known()(0)]).all()
    with Archive(henons) as archive:
        case = archive.case(Q=0.2)
        assert case.status == "resonant"
        assert np.isnan(case.tune(0.1))
        assert case.tune.known().degrees.tolist() == [0, 2]


def test_pending_and_inaccurate_cases_are_marked(henons, tmp_path):
    with h5py.File(shutil.copy(henons, tmp_path), "r+") as file:
        file["order_11/status"][1:] = [0, 7]  # their data stay, as after a kill
    with Archive(tmp_path / henons.name) as archive:
        assert np.isnan(archive.read("tune", plane=0, term=0)).tolist() == [False, True, False]
        assert np.isnan(archive.read("tune", Q=0.205, plane=0, term=0))
        with pytest.warns(AccuracyWarning, match="Q = 0.21"):
            assert archive.case(Q=0.21).tune(0) == pytest.approx(0.21)


def test_only_the_slice_is_read(archive_of):
    path = archive_of("paper", "scan.k={from=2, to=3, count=1001}", "scan.order=15", "output.store=['map']")
    with Archive(path) as archive:
        tracemalloc.start()
        try:
            assert archive.case(k=2.5).map.coefficients.shape == (2, 136)
            assert archive.read("map", component=0, monomial=1).shape == (1001, 1)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert peak < 1001 * 2 * 136 * 8 / 10


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda archive: archive.case(k=2.1, time=1), "k = 2.1 is not on the grid; the nearest is 2$"),
        (lambda archive: archive.case(k=np.nan, time=1), "not on the grid"),
        (lambda archive: archive.case(k=2, time=1, order=20), "the nearest is 21"),
        (lambda archive: archive.case(k=2), "adding, for example, time=1"),
        (lambda archive: archive.case(K=2), "no axis 'K'; did you mean 'k'"),
        (lambda archive: archive.read("tunes"), "does not store 'tunes'; it has: .*tune_error"),
        (lambda archive: archive.read("tune", plane=1), "plane must be from 0 to 0"),
        (lambda archive: archive.read("tune", monomial=1), "'monomial'"),
        (lambda archive: archive.case(k=2, time=1).series("twiss_beta"), "not a series"),
        (lambda archive: archive.close() or archive.read("tune"), "has been closed"),
    ],
)
def test_a_bad_request_names_its_cause(governors, ask, message):
    with Archive(governors) as archive, pytest.raises(ArchiveError, match=message):
        ask(archive)


def test_other_files_are_refused(governors, tunescan, source, tmp_path):
    (tmp_path / "cut.h5").write_bytes(governors.read_bytes()[:20_000])
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(shutil.copy(governors, tmp_path / "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 2
    tunescan("run", source / "configs/paper.toml", "--set=scan.k=[2,3]", "--shard=0/2", "-o", "shard.h5")
    causes = {
        "none": "No such",
        "cut": "cut off",
        "foreign": "not a tunescan",
        "newer": "newer",
        "shard": "merge",
    }
    for name, cause in causes.items():
        with pytest.raises(ArchiveError, match=rf"{name}\.h5: .*{cause}"):
            Archive(tmp_path / f"{name}.h5")
