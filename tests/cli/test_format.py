"""The archive as other programs see it, and other files as tunescan sees them."""

import json
import shutil

import h5py
import numpy as np
import pytest
import xarray
from archives import assert_same_data, contents

STATUSES = "pending ok resonant unstable degenerate no_fixed_point not_finite inaccurate"


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_with_a_shard_or_a_compressed_archive(tunescan, configs, archive_of, tmp_path, engine):
    tunescan("run", configs["small"], "--shard=1/3", "-o", "shard.h5")
    with (
        xarray.open_dataset(
            archive_of(configs["small"], "output.compress=true"), group="order_7", engine=engine
        ) as whole,
        xarray.open_dataset(tmp_path / "shard.h5", group="order_7", engine=engine) as shard,
    ):
        assert shard.tune.dims == ("case", "plane", "term")
        np.testing.assert_array_equal(shard.tune.sel(case=3), whole.tune.sel(k=2, time=np.pi / 2))


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_with_greek_names_or_no_axis_at_all(tunescan, tmp_path, engine):
    system = "[system]\nvariables = ['θ', 'p']\nmap = ['θ + p - κ*sin(θ)', 'p - κ*sin(θ)']\n"
    for name, text in [("axis", "[scan]\n'κ' = [0.5, 1.5]"), ("none", "define.'κ' = 0.5\n[scan]")]:
        (tmp_path / f"{name}.toml").write_text(f"{system}{text}\norder = 3", encoding="utf-8")
        tunescan("run", f"{name}.toml")
        with xarray.open_dataset(tmp_path / f"{name}.h5", group="order_3", engine=engine) as data:
            case = data.sel(κ=0.5) if name == "axis" else data
            assert case.tune[0, 0] == pytest.approx(np.arccos(0.75) / (2 * np.pi), rel=1e-14)
            assert list(data.component) == ["θ", "p"]


def test_attributes(configs, unbroken):
    with h5py.File(unbroken("small")) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("tunescan", 1)
        assert file.attrs["config"] == configs["small"].read_text()
        assert file["order_3/status"].attrs["flag_meanings"] == STATUSES
        assert list(file["order_3/status"].attrs["flag_values"]) == list(range(8))


def test_the_manual_lists_every_dataset(source):
    manual = (source / "docs/archive.md").read_text()
    with h5py.File(source / "tests/data/archives/format-1.h5") as file:
        names = [*file.attrs, *(name.removesuffix("_low") for name in file["order_3"] if name != "nu")]
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_an_archive_of_format_1_opens_whole(tunescan, source, tmp_path):
    kept = source / "tests/data/archives/format-1.h5"
    document = json.loads(tunescan("export", kept, "--format=json").stdout)
    for name, values in contents(kept).items():
        name = name.removeprefix("order_3/")
        if name in document["cases"][0] and name not in ("status", "nu"):
            exported = np.array([case[name] for case in document["cases"]], dtype=float)
            np.testing.assert_array_equal(exported, values)
        elif name.endswith("exponents"):
            assert document[name] == values.tolist()
    assert [case["status"] for case in document["cases"]] == ["resonant", "resonant", "degenerate"]
    assert document["cases"][0]["tune"][0][0] == pytest.approx(0.205, rel=1e-15)
    assert "3 Q1 (order 3)" in tunescan("show", kept).stdout

    tunescan("merge", kept, "-o", "copy.h5")  # which needs every dataset, and writes them all anew
    assert_same_data(tmp_path / "copy.h5", kept)
    (tmp_path / "copy.toml").write_text(tunescan("show", kept, "--config").stdout)
    assert "3 of 3 cases are done" in tunescan("run", "copy.toml", "--resume").stderr


def test_an_archive_of_format_1_can_be_resumed(tunescan, source, tmp_path):
    kept = source / "tests/data/archives/format-1.h5"
    (tmp_path / "old.toml").write_text(tunescan("show", kept, "--config").stdout)
    with h5py.File(shutil.copy(kept, tmp_path / "old.h5"), "r+") as file:
        file["order_3/status"][0] = 0
        file["order_3/transform"][0] = np.nan
    assert "computed 1 case" in tunescan("run", "old.toml", "--resume").stderr
    resumed, original = contents(tmp_path / "old.h5"), contents(kept)
    for name in ("order_3/status", "order_3/transform"):
        np.testing.assert_allclose(resumed[name], original[name], rtol=1e-14, atol=1e-25)


def spoil(path, how):
    whole = path.read_bytes()
    pieces = {
        "empty": b"",
        "text": b"[system]\n",
        "header": whole[:40],
        "half": whole[: len(whole) // 2],
        "end": whole[:-1],
    }
    if how in pieces:
        path.write_bytes(pieces[how])
        return
    with h5py.File(path, "w" if how == "foreign" else "r+") as file:
        match how:
            case "foreign":
                file["data"] = [1, 2]
                file.attrs["format"] = 7
            case "newer":
                file.attrs["format_version"] = 2
            case "no group":
                del file["order_7"]
            case "resized":
                del file["order_7/tune"]
                file["order_7/tune"] = [1.0]
            case "bad status":
                file["order_7/status"][...] = 99


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("empty", "not an HDF5 file"),
        ("text", "not an HDF5 file"),
        ("header", "cut off or damaged"),
        ("half", "cut off or damaged"),
        ("end", "cut off or damaged"),
        ("foreign", "not a tunescan archive"),
        ("newer", "archive format 2"),
        ("no group", "damaged"),
        ("resized", "order_7/tune"),
        ("bad status", "unknown status"),
    ],
)
def test_a_cut_off_or_foreign_file(tunescan, configs, unbroken, tmp_path, how, cause):
    path = shutil.copy(unbroken("small"), tmp_path / "small.h5")
    spoil(path, how)
    before = path.read_bytes()
    for command in (
        ["show", path],
        ["export", path],
        ["merge", path, "-o", "b.h5"],
        ["run", configs["small"], "--resume"],
    ):
        (line,) = tunescan(*command, status=2).stderr.splitlines()
        assert "small.h5: " in line and cause in line
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == before
