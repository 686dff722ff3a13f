"""The archive opens as it is, with labelled axes and descriptions, in tools that know nothing of tunescan."""

import re
import subprocess

import h5py
import numpy as np
import pytest
import xarray

LINEAR_TUNE = np.sqrt(1.5) / (2 * np.pi)  # at k = 2, time = 1


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray(governors, engine):
    with xarray.open_dataset(governors, group="order_21", engine=engine) as data:
        assert data.tune.dims == ("k", "time", "plane", "term")
        assert data.tune.sel(k=2, time=1, plane=0, term=0) == pytest.approx(LINEAR_TUNE)
        assert data.fixed_point.sel(k=2, time=1, component="q") == pytest.approx(np.pi / 3)
        assert data.tune.sel(k=0.5).isnull().all()
        assert all(each.attrs["description"] for each in data.variables.values())


def test_h5py(with_knob):
    with h5py.File(with_knob) as file:
        group = file["order_9"]
        assert group["tune"][0, 0, 0, 0] == pytest.approx(LINEAR_TUNE)
        for dataset in group.values():
            assert dataset.attrs["description"]
            assert dataset.is_scale or tuple(len(scales[0]) for scales in dataset.dims) == dataset.shape


def test_h5dump(governors):
    def dump(*arguments):
        return subprocess.check_output(["h5dump", *arguments, governors], text=True)

    tune = dump("-d", "/order_21/tune", "-s", "2,0,0,0", "-c", "1,1,1,1")
    assert f"(2,0,0,0): {LINEAR_TUNE:.6g}" in tune
    assert "/order_21/k" in tune
    headers = dump("-A")
    datasets = re.findall(r'^ *DATASET "[^/"]*" {', headers, re.MULTILINE)
    assert len(datasets) == headers.count('"description"') > 40
