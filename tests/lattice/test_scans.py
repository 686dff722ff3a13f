"""Whatever a scan shares between its cases, each is what a lone run gives."""

import h5py
import numpy as np
import pytest
from rings import BOOSTER, BUNCHED, STORAGE_RING, Results, study_text

OPTICS = ("total_tune", "dispersion", "momentum_compaction", "fixed_point")
STEERED = STORAGE_RING.replace("bpm.f: monitor;", "bpm.f: hkicker, kick = 1e-7;")
SLICES = "integrator = { order = 4, slices = 2 }"
# The lattice, each axis, and what else the study has. The last case is compared.
SCANS = {
    "strengths": (STORAGE_RING, {"ksf": [1, 2, 0.5, 1.1, 1.3], "ksd": [-1, -2, -3, -2.5, -1.7]}, {}),
    "with_octupoles": (
        STORAGE_RING,
        {"kof": [-5, 5, 2], "ksd": [-1, -2, -3, -2.5, -1.7]},
        {"knobs": ["kod"]},
    ),
    "far_below_the_range": (STORAGE_RING, {"ksf": [*range(1000, 9000, 1000), 0.001]}, {}),
    "not_linear": (STORAGE_RING + "sf, k2 := ksf^3;", {"ksf": [0.1 * i for i in range(1, 12)]}, {}),
    "quadrupoles": (STORAGE_RING, {"kqf": [1.3, 1.35, 1.4, 1.42], "sd->k2": [-1, -2]}, {}),
    "a_tiny_orbit": (STEERED, {"kof": [0, 10, 20, 30]}, {}),
    "a_small_orbit": (STEERED, {"ksf": [0.5, 1, 1.5, 2]}, {}),
    "a_large_orbit": (BOOSTER, {"ksf": [0.3, 0.4, 0.5, 0.8]}, {}),
    "off_momentum": (STORAGE_RING, {"pt": [-0.01, 0, 0.005, 0.01]}, {}),
    "sliced": (STORAGE_RING, {"ksf": [0.5, 1, 1.5, 2]}, {"system": SLICES}),
    "bunched": (STORAGE_RING, {"ksf": [0.2 * i for i in range(10)]}, {"variables": BUNCHED, "knobs": []}),
}


@pytest.mark.parametrize("precision", ["double", "double-double"])
@pytest.mark.parametrize("name", SCANS)
def test_a_case_is_that_of_the_edited_file(ring, name, precision):
    lattice, axes, study = SCANS[name]
    study = {"rest": f"[normal_form]\nprecision = '{precision}'\n[output]\nstore = ['tune']", **study}
    scan = ring(lattice, scan="\n".join(f"'{axis}' = {values}" for axis, values in axes.items()), **study)
    edits = "".join(f"{axis} = {values[-1]};" for axis, values in axes.items() if axis != "pt")
    lone = ring(lattice + edits, scan=f"pt = {axes['pt'][-1]}" if "pt" in axes else "", **study)
    last = (-1,) * len(axes)
    difference = (
        scan["tune"][last]
        - lone["tune"]
        + scan.get("tune_low", 0 * scan["tune"])[last]
        - lone.get("tune_low", 0)
    )
    errors = scan["tune_error"][last] + lone["tune_error"]
    assert (np.abs(difference) <= errors).all()
    assert (errors <= (1e-8 if precision == "double" else 1e-21) * np.abs(lone["tune"]).max()).all()
    for dataset in OPTICS:
        assert scan[dataset][last].ravel() == pytest.approx(lone[dataset].ravel(), rel=1e-10, abs=1e-13)


def test_a_knob_gives_the_slope_of_a_scan(ring):
    scan = ring(STORAGE_RING, scan="KOF = [-1, 1]", knobs=[])
    slope = (scan.tunes(1)[0, 1, 0] - scan.tunes(0)[0, 1, 0]) / 2
    assert ring(STORAGE_RING, order=4, knobs=["kof"]).tunes()[0, 1, 0, 1] == pytest.approx(slope, rel=1e-10)


def test_a_case_without_an_orbit_or_stability_harms_no_other(ring):
    found = ring(
        BOOSTER, scan="kf = [0.54, 0]\n'steer->hkick' = [2e-4, 0.9]", rest="[output]\nobserve = 'qf'"
    )
    assert found["status"].tolist() == [[1, 5], [3, 5]]
    assert found["tune"][0, 0] == pytest.approx(ring(BOOSTER)["tune"], rel=1e-9)
    assert np.isnan(found["total_tune"][1]).all()
    assert np.isnan(found["observed_beta"][:, 1]).all()


def test_the_archive_has_the_files_and_threads_shards_and_resuming_change_no_bit(tunescan, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "all.seq").write_text(STORAGE_RING)
    (tmp_path / "ring.madx").write_text("call, file = 'parts/all.seq';")
    scan = "ksf = { from = 0, to = 2, count = 9 }\nksd = { from = -3, to = 0, count = 8 }"
    (tmp_path / "study.toml").write_text(
        study_text(scan=scan, rest="[output]\nobserve = ['cavity', 'qf[2]']")
    )
    tunescan("run", "study.toml", "--threads", "1", "-o", "whole.h5")
    for shard in range(3):
        tunescan("run", "study.toml", "--shard", f"{shard}/3", "-o", f"{shard}.h5")
    tunescan("merge", "--partial", "0.h5", "1.h5", "-o", "study.h5")
    assert (Results(tmp_path / "study.h5")["status"] == 0).any()

    (tmp_path / "parts" / "all.seq").write_text(STORAGE_RING + "kof = 1;")
    assert "study.h5" in tunescan("run", "study.toml", "--resume", status=2).stderr
    (tmp_path / "parts" / "all.seq").write_text(STORAGE_RING + "! only a comment")
    tunescan("run", "study.toml", "--resume", "--threads", "3")
    (tmp_path / "parts" / "all.seq").unlink()
    tunescan("merge", "0.h5", "1.h5", "2.h5", "-o", "merged.h5")
    tunescan("track", "merged.h5", "--where", "ksf=1,ksd=0", "--radius", "1e-4", "--turns", "50")

    whole = Results(tmp_path / "whole.h5")
    for other in (Results(tmp_path / name) for name in ("study.h5", "merged.h5")):
        assert [name for name in whole if repr(whole[name].tolist()) != repr(other[name].tolist())] == []
    with h5py.File(tmp_path / "merged.h5") as file:
        assert file["input_files/name"][()].tolist() == [b"ring.madx", b"parts/all.seq"]


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ({"scan": "kof2 = 1"}, "study.toml:7: nothing in 'ring' depends on 'kof2'"),
        ({"scan": "voltage = 1"}, "with the cavities off"),
        ({"variables": ["x", "px"]}, "the variables of a lattice are"),
        ({"variables": BUNCHED}, "'pt' is a variable of the map"),
        ({"variables": BUNCHED, "knobs": [], "rest": "[output]\nstore = ['slip']"}, "with the cavities off"),
        ({"system": "sequence = 'rign'"}, "did you mean 'ring'?"),
        ({"system": "integrator = { order = 3, slices = 1 }"}, "must be 2, 4 or 6"),
        ({"rest": "[output]\nobserve = ['monitor.*']"}, "study.toml:10: no element of the ring matches"),
    ],
)
def test_a_bad_study(tunescan, tmp_path, study, cause):
    (tmp_path / "ring.madx").write_text(STORAGE_RING)
    (tmp_path / "study.toml").write_text(study_text(**study))
    assert cause in tunescan("check", "study.toml", status=2).stderr
