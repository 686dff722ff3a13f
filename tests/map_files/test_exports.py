"""The real DACE and MAD-NG read the maps that `tunescan export` writes."""

import subprocess
from pathlib import Path

import h5py
import pytest


@pytest.fixture(scope="module")
def archive(archive_of):
    return archive_of("ring")


@pytest.fixture(scope="module")
def stored(archive):
    """The coefficients of the order-5 map, by component and then by powers."""
    with h5py.File(archive) as file:
        powers = [tuple(row) for row in file["order_5/exponents"][()].tolist()]
        return [dict(zip(powers, component, strict=True)) for component in file["order_5/map"][()]]


def exported(tunescan, archive, form):
    return tunescan("export", archive, "--where", "order=5", "--format", form).stdout


@pytest.mark.parametrize(("form", "tolerance"), [("dace", 0), ("cosy", 1e-15)])
def test_dace_reads_every_coefficient(tunescan, archive, stored, form, tolerance):
    dace = pytest.importorskip("daceypy").DA
    dace.init(5, 5)
    blocks = exported(tunescan, archive, form).split("---\n")[:-1]
    for block, component in zip(blocks, stored, strict=True):
        series = dace(block + "---\n")
        for powers, value in component.items():
            assert series.getCoefficient(list(powers)) == pytest.approx(value, rel=tolerance, abs=0)


def test_mad_ng_reads_every_coefficient(tunescan, archive, stored, tmp_path):
    program = Path(pytest.importorskip("pymadng").__file__).parent / "bin/mad_Linux"
    (tmp_path / "map.dat").write_text(exported(tunescan, archive, "madng"))
    monomials = ", ".join(f'"{"".join(map(str, powers))}"' for powers in stored[0])
    (tmp_path / "read.mad").write_text(f"""
        local map = MAD.damap():read("map.dat")
        for i = 1, 4 do
          for _, monomial in ipairs {{ {monomials} }} do
            print(string.format("%.17g", map[i]:get(monomial)))
          end
        end""")
    printed = subprocess.run(
        [program, "-q", "read.mad"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert list(map(float, printed.stdout.split())) == [value for row in stored for value in row.values()]
