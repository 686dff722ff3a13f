"""show and export."""

import csv
import io
import json
import shutil
from decimal import Decimal

import h5py
import numpy as np
import pytest
from archives import contents, summary


def printed_tunes(text):
    """The first plane's coefficients, as text."""
    return [line.split()[1] for line in text.partition("  term ")[2].splitlines()[1:]]


@pytest.mark.parametrize(
    ("route", "precision", "least_digits"),
    [("map", "double", 9), ("field", "double", 11), ("field", "double-double", 25)],
)
def test_every_digit_shown_holds(tunescan, source, route, precision, least_digits):
    with open(source / "tests/data/reference/governor_tunes.csv") as file:
        exact = [Decimal(row["tune_per_unit_time"]) for row in csv.DictReader(file) if float(row["k"]) == 10]
    settings = [
        "scan.k=10",
        "scan.order=21",
        f"normal_form.route={route}",
        f"normal_form.precision={precision}",
    ]
    tunescan("run", source / "configs/paper.toml", *(f"--set={setting}" for setting in settings))
    shown = [Decimal(text) for text in printed_tunes(tunescan("show", "paper.h5").stdout)]
    assert len(shown) == 11
    assert len(shown[1].as_tuple().digits) >= least_digits
    for value, truth in zip(shown, exact, strict=False):
        assert abs(value - truth) <= Decimal(1).scaleb(value.as_tuple().exponent)


def test_digits_end_where_the_error_begins(tunescan, unbroken, tmp_path):
    shutil.copy(unbroken("small"), tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        file["order_7/tune"][1, 0, 0] = [0.123456, -0.123456, 9e5, 1e-20]
        file["order_7/tune_error"][1, 0, 0] = [4e-5, 6e-5, 1e5, 1e-17]
    text = tunescan("show", "a.h5", "--where", "k=2,time=1,order=7").stdout
    assert printed_tunes(text) == ["1.235e-01", "-1.23e-01", "~9e+05", "~0"]
    assert "2J" in text


def test_where_takes_expressions_and_lists_the_open_axes(tunescan, unbroken):
    rows = [
        line.split()
        for line in tunescan("show", unbroken("small"), "--where=time=pi/2,order=3").stdout.splitlines()
    ]
    assert rows[0] == ["k", "time", "order", "Q1", "status"]
    assert [row[0] for row in rows[1:]] == ["1.5", "2", "4"]
    for k, _, _, tune, _ in rows[1:]:
        assert float(tune) == pytest.approx(np.sqrt(float(k) - 1 / float(k)) / 4, rel=1e-11)


def test_a_resonant_case_names_its_resonance(tunescan, unbroken):
    text = tunescan("show", unbroken("resonant"), "--where=nu=1/3").stdout
    assert summary(text)["status"] == "resonant: 3 Q1 (order 3)"
    assert printed_tunes(text)[1:] == ["nan"] * 3


def test_damping_is_shown_only_where_it_is_more_than_rounding(tunescan, unbroken, tmp_path):
    symplectic = ("show", unbroken("resonant"), "--where=nu=0.205")
    assert "damping" not in tunescan(*symplectic).stdout
    assert "damping" in tunescan(*symplectic, "--quantity=damping").stdout
    system = "[system]\nvariables = ['q', 'p']\nfield = ['p', '-q - 1e-6*p^3']\n"
    (tmp_path / "a.toml").write_text(system + "[scan]\norder = 3")
    tunescan("run", "a.toml")
    # Averaging gives dr/dt = -3/8 1e-6 r^3.
    assert float(tunescan("show", "a.h5", "--where=order=3").stdout.split()[-1]) == pytest.approx(3.75e-7)


@pytest.mark.parametrize(
    ("study", "options", "cause"),
    [
        ("small", "--where=k=3.5", "the nearest is k = 4"),
        ("small", "--where=order=6", "the nearest is order = 7"),
        ("mixed", "--where=k=0.7", "the nearest is k = 0.69"),
        ("mixed", "--where=k=99", "the nearest is k = 10"),
        ("small", "--where=tme=1", "did you mean 'time'"),
        ("small", "--where=k=1,5", "expected AXIS=VALUE"),
        ("small", "--where=k=2,k=4", "given twice"),
        ("small", "--quantity=tunes", "did you mean 'tune'"),
        ("long", "--quantity=map", "output.store left out"),
    ],
)
@pytest.mark.parametrize("command", ["show", "export"])
def test_a_bad_selection(tunescan, unbroken, command, study, options, cause):
    result = tunescan(command, unbroken(study), options, status=2)
    assert cause in result.stderr and result.stdout == ""


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"JSON has no {word}"))


def test_json_has_every_stored_bit(tunescan, unbroken):
    data = contents(unbroken("resonant"))
    document = strict_json(tunescan("export", unbroken("resonant"), "--format=json").stdout)
    assert document["exponents"] == data["order_7/exponents"].tolist()
    assert [case["status"] for case in document["cases"]] == ["ok", "resonant", "resonant"]
    for name in ("nu", "tune", "tune_error", "map", "resonance", "twiss_beta"):
        values = np.array([case[name] for case in document["cases"]], dtype=float)
        np.testing.assert_array_equal(values, data[f"order_7/{name}"])

    shown = strict_json(tunescan("show", unbroken("resonant"), "--json", "--where=nu=0.25").stdout)
    assert "4 Q1" in shown["cases"][0].pop("reason")
    assert shown["cases"] == document["cases"][1:2]
    counts = strict_json(tunescan("show", unbroken("resonant"), "--json").stdout)["summary"]
    assert counts["status"]["resonant"] == 2
    assert [resonance["multiples"] for resonance in counts["resonances"]] == [[3], [4]]


def test_csv_has_a_row_for_each_coefficient(tunescan, unbroken):
    data = contents(unbroken("mixed"))
    rows = list(csv.DictReader(io.StringIO(tunescan("export", unbroken("mixed"), "--where=order=13").stdout)))
    assert list(rows[0]) == ["k", "time", "order", "status", "plane", "power_r1^2", "tune", "tune_error"]

    def column(name):
        return np.array([row[name] for row in rows], dtype=float).reshape(101, 3, 1, 7)

    np.testing.assert_array_equal(column("tune"), data["order_13/tune"])
    np.testing.assert_array_equal(column("tune_error"), data["order_13/tune_error"])
    np.testing.assert_array_equal(column("k")[:, 1, 0, 2], data["order_13/k"])
    np.testing.assert_array_equal(column("power_r1^2")[5, 1, 0], range(7))


@pytest.mark.parametrize("form", ["dace", "cosy", "madng"])
def test_an_exported_map_gives_the_same_tunes(tunescan, unbroken, tmp_path, form):
    tunescan("export", unbroken("small"), "--where=k=2,time=1,order=7", "--format", form, "-o", "map.txt")
    (tmp_path / "a.toml").write_text(
        "[system]\nvariables = ['q', 'p']\nmap_file = 'map.txt'\n[scan]\norder = 7"
    )
    tunescan("run", "a.toml")
    (tmp_path / "map.txt").unlink()  # the archive has its own copy
    case = strict_json(tunescan("show", "a.h5", "--json").stdout)["cases"][0]
    original = contents(unbroken("small"))
    np.testing.assert_allclose(case["tune"], original["order_7/tune"][1, 0], rtol=1e-10)
    np.testing.assert_allclose(case["fixed_point"], [np.pi / 3, 0], atol=1e-15)


def test_export_refuses_what_it_cannot_write_and_leaves_no_file(tunescan, unbroken, tmp_path):
    for study, options, status, cause in [
        ("small", "--format=dace", 2, "--where k=1.5,time=1"),
        ("small", "--format=cossy", 2, "did you mean 'cosy'"),
        ("small", "--format=dace --where=k=2,time=1 --quantity=tune", 2, "not a map"),
        ("mixed", "--format=dace --where=k=0.5,time=1", 1, "its status is no_fixed_point"),
    ]:
        assert (
            cause in tunescan("export", unbroken(study), *options.split(), "-o", "out", status=status).stderr
        )
    assert list(tmp_path.iterdir()) == []
    (tmp_path / "out").write_text("mine")
    assert "--force" in tunescan("export", unbroken("small"), "-o", "out", status=2).stderr
    assert (tmp_path / "out").read_text() == "mine"
    with open("/dev/full", "w") as full:
        assert "cannot write" in tunescan("export", unbroken("small"), stdout=full, status=1).stderr
