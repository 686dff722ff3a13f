"""Study.solve: the results of `tunescan run`, at any points."""

import multiprocessing
import pickle
import shutil
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray

from tunescan import AccuracyWarning, Archive, Study, StudyWarning

pytestmark = pytest.mark.usefixtures("with_engine")

GOVERNOR = {
    "system": {
        "variables": ["q", "p"],
        "hamiltonian": "p^2/2 + 1 - cos(q) - k*sin(q)^2/2",
        "fixed_point": ["acos(1/k)", 0],
    },
    "scan": {"k": 2, "order": 5},
}


def governor_tune(k, time=1):
    return time * np.sqrt(k - 1 / k) / (2 * np.pi)


def assert_same_bits(actual, expected, name):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape), name
    np.testing.assert_array_equal(actual, expected, err_msg=name)


@pytest.mark.parametrize(
    ("config", "overrides"),
    [
        ("governor", ["scan.k={from=0.5, to=10, count=23}", "scan.order=[3, 11]"]),
        ("governor", ["scan.k={from=1.1, to=7, count=5, spacing='log'}", "normal_form.route=map"]),
        ("paper", ["scan.k=[1.1, 2.3]", "scan.order=7", "normal_form.precision=double-double"]),
        ("henon_4d", ["scan.order=4"]),
        ("knob", []),
        ("resonance", []),
        ("ring", []),
        ("lattice", ["scan.ksf.count=3", "scan.ksd.count=2", "scan.order=3"]),
        (
            "lattice",
            ["scan.ksf=1", "scan.ksd=-2", "output.store=['tune', 'rdt', 'slip']", "output.observe='bpm.f'"],
        ),
        ("earth_moon_l1", ["scan.order=3"]),
        ("gustavson", ["scan.order=4"]),
    ],
)
@pytest.mark.filterwarnings("ignore:some points")
def test_every_dataset_has_the_bits_of_a_run(config, overrides, source, archive_of):
    study = Study(source / f"configs/{config}.toml", overrides=overrides)
    with Archive(archive_of(config, *overrides)) as archive:
        grid = dict(zip(archive.axes, np.meshgrid(*archive.axes.values(), indexing="ij"), strict=True))
        for order in archive.orders:
            result = study.solve(order=order, **grid)
            for name in result:
                assert_same_bits(result[name], archive.read(name, order=order), name)
        assert set(result) == set(archive.datasets)
        assert result.statuses == archive.statuses
        # Nor do they depend on the other points of the call.
        last = study.solve(**{name: values[-1] for name, values in archive.axes.items()})
        assert_same_bits(last["tune"], archive.read("tune")[(-1,) * len(grid)], "one point")


def test_points_off_the_grid_have_the_bits_of_a_config_that_lists_them(source, archive_of):
    k = np.random.default_rng(1).uniform(1.1, 9, 11)
    precise = "normal_form.precision=double-double"  # which shows the 32 digits of k
    result = Study(source / "configs/paper.toml", overrides=[precise]).solve(k=k, time=0.7, order=5)
    with Archive(
        archive_of("paper", precise, f"scan.k={k.tolist()}", "scan.time=0.7", "scan.order=5")
    ) as run:
        for name in ("tune", "tune_low", "transform_low"):
            assert_same_bits(result[name], run.read(name, time=0.7), name)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_any_list_of_points_in_any_order(threads):
    random = np.random.default_rng(threads)
    k = np.repeat(random.uniform(1.1, 9, 40), random.integers(1, 30, 40))
    time = random.uniform(0.1, 0.9, len(k))
    result = Study(GOVERNOR, threads=threads).solve(k=k, time=time, order=1)
    np.testing.assert_allclose(result["tune"][:, 0, 0], governor_tune(k, time), rtol=1e-13)
    np.testing.assert_array_equal(result.points["time"], time)


def test_points_broadcast_and_their_shape_comes_first():
    study = Study(GOVERNOR)
    k, time = np.array([[2], [3], [4]]), [0.5, 1]
    np.testing.assert_allclose(
        study.solve(k=k, time=time)["tune"][..., 0, 0], governor_tune(k, np.array(time))
    )
    for points, shape in [({}, ()), ({"k": 3}, ()), ({"k": [3]}, (1,)), ({"k": []}, (0,))]:
        result = study.solve(**points)
        assert result["tune"].shape == (*shape, 1, 3)
        assert result["status"].shape == result.status.shape == result.points["time"].shape == shape
        assert result["tune_exponents"].tolist() == [[0], [1], [2]]
        assert result.to_xarray().tune.shape == result["tune"].shape
        assert repr(result).startswith(f"<Result of shape {shape}, order 5")


def test_a_failed_point_harms_no_other():
    result = Study(GOVERNOR).solve(k=[2, 0.5, 3, 0, 4])
    assert (result.status == "ok").tolist() == [True, False, True, False, True]
    assert np.isnan(result["tune"][1::2]).all()
    np.testing.assert_allclose(result["tune"][::2, 0, 0], governor_tune(np.array([2, 3, 4])))


def test_a_point_has_the_series_of_a_case():
    case = Study(GOVERNOR, overrides={"system.knobs": ["k"]}).solve(k=[3, 2]).case(1)
    assert (case.status, case.where) == ("ok", {"k": 2, "time": 1, "order": 5})
    assert case.tune(0, k=1e-3) == pytest.approx(governor_tune(2.001), rel=1e-13)
    assert case.tune.coefficient(r1=2) == pytest.approx(-1 / (4 * np.pi))  # the paper's first shift
    assert case.tune.coefficient(k=1) == pytest.approx(1.25 / (4 * np.pi * np.sqrt(1.5)))
    with pytest.raises(ValueError, match="no term r1\\^3"):
        case.tune.coefficient(r1=3)


def test_xarray_has_the_labels_of_an_archive(source, archive_of):
    data = Study(source / "configs/paper.toml").solve(k=[3, 2], time=1).to_xarray()
    assert data.k.values.tolist() == [3, 2]
    with Archive(archive_of("paper")) as archive:
        group = f"order_{archive.orders[-1]}"
    with xarray.open_dataset(archive_of("paper"), group=group) as stored:
        xarray.testing.assert_equal(data["map"].isel(case=1), stored["map"].sel(k=2, time=1))


def test_results_outlive_their_study_and_are_the_users_own():
    study = Study(GOVERNOR)
    first = study.solve()
    first["tune"][:] = first["tune_exponents"][:] = 0
    tune, exponents = (study.solve()[name] for name in ("tune", "tune_exponents"))
    del study
    assert tune[0, 0] == pytest.approx(governor_tune(2))
    assert exponents.any()
    assert pickle.loads(pickle.dumps(first))["fixed_point"] == pytest.approx([np.pi / 3, 0])


def test_threads_share_a_study():
    study = Study(GOVERNOR)
    ks = np.linspace(1.5, 9, 24 * 20).reshape(24, 20)
    with ThreadPoolExecutor(4) as pool:
        tunes = list(pool.map(lambda k: study.solve(k=k)["tune"], ks))
    np.testing.assert_array_equal(tunes, study.solve(k=ks)["tune"])


def tunes_of(study, k):
    return study.solve(k=k)["tune"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_study_goes_to_forked_workers_after_it_was_used():
    study = Study(GOVERNOR)
    ks = np.linspace(1.5, 9, 200).reshape(2, 100)
    expected = tunes_of(study, ks)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        tunes = pool.starmap_async(tunes_of, [(study, k) for k in ks]).get(60)
    np.testing.assert_array_equal(tunes, expected)


def test_files_are_read_once(source, tmp_path, monkeypatch):
    for name in ("lattice.toml", "storage_ring.madx"):
        shutil.copy(source / "configs" / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    study = Study("lattice.toml", overrides={"scan.order": 2})
    before = study.solve(ksf=1, ksd=-1)["tune"]
    (tmp_path / "storage_ring.madx").write_text("")
    monkeypatch.chdir(source)
    np.testing.assert_allclose(study.solve(ksf=1, ksd=-1, order=1)["tune"], before[:, :1], rtol=1e-9)


def test_a_scan_over_map_files_has_only_their_points(tmp_path, tunescan, archive_of):
    for k in (2, 3):
        archive = archive_of("paper", f"scan.k={k}", "scan.order=3", "scan.time=1")
        tunescan("export", archive, "--format", "dace", "-o", f"k_{k}.txt")
    system = {"variables": ["q", "p"], "map_file": tmp_path / "k_{k}.txt"}
    study = Study({"system": system, "scan": {"k": [2, 3], "order": 3}})
    np.testing.assert_allclose(study.solve(k=[3, 2, 3])["tune"][:, 0, 0], governor_tune(np.array([3, 2, 3])))
    with pytest.raises(ValueError, match="k = 2.5 has no map file"):
        study.solve(k=[2, 2.5])


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ({"K": 2, "time": 1}, "'K' is none; did you mean 'k'"),
        ({"k": 2}, "time has 5 values in the study; choose by adding, for example, time=0.5"),
        ({"k": [2, np.nan], "time": 1}, r"k must be finite, not nan \(point 1\)"),
        ({"k": [2, 3], "time": [1, 2, 3]}, r"do not broadcast: k \(2,\), time \(3,\)"),
        ({"k": 2 + 1j, "time": 1}, "k needs real numbers, not complex"),
        ({"k": "2", "time": 1}, "k needs real numbers, not str"),
        ({"k": [2, None], "time": 1}, "k needs real numbers"),
        ({"k": [[2, 3], [4]], "time": 1}, "k is not an array of numbers"),
        ({"k": np.ma.array([2, 3], mask=[0, 1]), "time": 1}, "k has masked values"),
        ({"k": 2, "time": 1, "order": 0}, "order 0 is too low"),
        ({"k": 2, "time": 1, "order": 2.5}, "order needs one whole number"),
        ({"k": 2, "time": 1, "order": [3, 5]}, "order needs one whole number"),
        ({"k": 2, "time": 1, "order": 999}, "order 999 is too high"),
        ({"k": np.full(10**6, 2), "time": 1, "order": 200}, "1000000 points need .* of memory"),
    ],
)
def test_bad_points_are_named(points, message, source):
    with pytest.raises(ValueError, match=message):
        Study(source / "configs/governor.toml").solve(**points)


def test_doubtful_points_are_warned_of():
    with pytest.warns(AccuracyWarning, match="missed normal_form.tolerance"):
        Study(GOVERNOR, overrides={"normal_form": {"tolerance": 1e-40}}).solve()
    damped = {"system": {"variables": ["q", "p"], "field": ["p", "-q - g*p"]}, "scan": {"g": 0, "order": 3}}
    with pytest.warns(StudyWarning, match="not 2J"):
        Study(damped).solve(g=[0, 0.1])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Study(damped).solve(g=0)


def test_a_parameter_may_have_the_name_of_an_option():
    system = {"variables": ["q", "p"], "hamiltonian": "p^2/2 + (threads + self + lambda)*q^2/2"}
    study = Study({"system": system, "scan": {"threads": 0, "self": 0, "lambda": 0, "order": 1}})
    tune = study.solve(threads=1, self=1, **{"lambda": 2})["tune"]
    assert tune[0, 0] == pytest.approx(1 / np.pi)


def test_the_warnings_of_a_config_are_passed_on(source, tmp_path):
    lattice = tmp_path / "ring.madx"
    lattice.write_text((source / "configs/storage_ring.madx").read_text() + "\ntwiss;\n")
    with pytest.warns(StudyWarning, match="twiss"):
        Study(source / "configs/lattice.toml", overrides={"system.lattice": lattice})
