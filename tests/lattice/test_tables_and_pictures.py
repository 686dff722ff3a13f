import json

import numpy as np
import pytest
from rings import Results

from tunescan import Archive
from tunescan.plot.command import main
from tunescan.plot.pictures import draw
from tunescan.plot.request import Request

tfs = pytest.importorskip("tfs")
WHERE = "--where=ksf=1,ksd=-2"


@pytest.fixture(scope="module")
def observed(archive_of):
    return archive_of(
        "lattice", "scan.ksf=[1, 2]", "scan.ksd=[-2, -1]", "scan.order=[2, 3]", "output.observe='bpm.*'"
    )


def test_the_optics_of_one_case_as_tfs(tunescan, tmp_path, observed):
    tunescan("export", observed, WHERE, "-o", "optics.tfs")
    table, data = tfs.read(tmp_path / "optics.tfs", index="NAME", validate="madx"), Results(observed)
    assert table.index[:3].tolist() == ["RING$START", "BPM.F[1]", "BPM.D[1]"]
    assert table.KEYWORD.iloc[1] == "MONITOR"
    assert data["total_tune"][0, 0].tolist() == [table.Q1, table.Q2]
    assert (table.DQ2, table.LENGTH, table.ksd) == (data.tunes((0, 0))[1, 0, 0, 1], pytest.approx(84), -2)
    assert table.S.iloc[1:].tolist() == pytest.approx(3.5 * np.arange(24))
    assert table[["BETX", "BETY"]].iloc[1:].to_numpy() == pytest.approx(
        data["observed_beta"][0, 0], rel=1e-15
    )
    # The first monitor is at the start.
    assert table.iloc[0, 1:].tolist() == pytest.approx(table.iloc[1, 1:].tolist(), rel=1e-9, abs=1e-9)
    term = data.rdt("observed_rdt", (0, 0, 5))[2, 0, 0, 0, 1]
    assert table.F2000_PTREAL.iloc[6] + 1j * table.F2000_PTIMAG.iloc[6] == pytest.approx(term, rel=1e-15)


def test_several_cases_and_any_dataset_as_tfs(tunescan, tmp_path, observed, archive_of):
    tunescan("export", observed, "-o", "all.tfs")
    assert tfs.read(tmp_path / "all.tfs").groupby(["ksf", "ksd"]).size().tolist() == [25] * 4
    tunescan("export", observed, "--quantity=observed_orbit", "-o", "orbit.tfs")
    assert tfs.read(tmp_path / "orbit.tfs").component.tolist()[:4] == ["x", "px", "y", "py"]

    governors = archive_of("paper", "scan.k=[0.5, 2]", "scan.order=3")
    tunescan("export", governors, "--format=tfs", "-o", "tunes")
    table = tfs.read(tmp_path / "tunes")
    assert table.tune.to_numpy() == pytest.approx(Results(governors)["tune"].ravel(), nan_ok=True, rel=1e-15)
    assert table.status.iloc[-1] == "ok"


def test_json_and_show(tunescan, observed):
    printed = json.loads(tunescan("export", observed, WHERE + ",order=3", "--format=json").stdout)
    assert printed["observed"][1] == "bpm.d[1]"
    assert printed["cases"][0]["observed_rdt"] == Results(observed)["observed_rdt"][0, 0].tolist()
    usual = tunescan("show", observed, WHERE + ",order=3").stdout
    assert "total_tune" in usual
    assert "observed" not in usual
    asked = tunescan(
        "show", observed, WHERE + ",order=3", "--quantity=observed_s", "--quantity=observed_rdt"
    ).stdout
    assert ["bpm.d[1]", "3.5"] in [line.split() for line in asked.splitlines()]
    assert "bpm.d[12] f3000 " in asked


def lines_of(path, picture, **options):
    with Archive(path) as archive:
        panels = draw(Request(archive, {"ksf": 1, "ksd": -2}, **options), picture).axes
    return [{line.get_label(): line.get_ydata() for line in axes.lines} for axes in panels]


def test_pictures_along_the_ring(observed):
    data = Results(observed)
    beta, dispersion = lines_of(observed, "optics")
    assert beta["y"].tolist() == data["observed_beta"][0, 0, :, 1].tolist()
    assert dispersion["x"].tolist() == data["observed_dispersion"][0, 0, :, 0].tolist()
    (terms,) = lines_of(observed, "rdt")
    assert terms.keys() == {"|f3000|", "|f2100|", "|f1020|", "|f1011|", "|f1002|"}
    (chosen,) = lines_of(observed, "rdt", powers=[3, 1])
    assert chosen["real part"][2] == data.rdt("observed_rdt", (0, 0, 2))[3, 1, 0, 0, 0].real


def test_a_driving_term_along_an_axis(observed):
    with Archive(observed) as archive:
        request = Request(archive, {"ksd": -2}, dataset="rdt", powers=[2, 1], component="imaginary")
        drawn = draw(request, "coefficient").axes[0].lines[0].get_ydata()
    assert drawn.tolist() == [Results(observed).rdt(index=(i, 0))[2, 1, 0, 0, 0].imag for i in range(2)]


def test_a_picture_says_what_it_lacks(archive_of, observed, tmp_path, capsys):
    output = ["-o", str(tmp_path / "a.png")]
    assert main([str(archive_of("paper", "scan.k=[0.5, 2]", "scan.order=3")), "optics", *output]) == 2
    assert "output.observe" in capsys.readouterr().err
    assert main([str(observed), "rdt", "--powers=9", *output]) == 2
    assert "no driving term" in capsys.readouterr().err
