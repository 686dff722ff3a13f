"""Runs a lattice in tunescan and in PTC."""

from math import factorial, prod
from pathlib import Path

import h5py
import numpy as np
import pytest

LATTICES = Path(__file__).resolve().parent.parent / "data" / "lattices"
BOOSTER = (LATTICES / "booster.madx").read_text()
STORAGE_RING = (LATTICES.parents[2] / "configs" / "storage_ring.madx").read_text()
COASTING = ["x", "px", "y", "py"]
BUNCHED = [*COASTING, "t", "pt"]


def study_text(order=3, variables=COASTING, knobs=("pt",), system="", scan="", rest=""):
    return (
        f"[system]\nlattice = 'ring.madx'\nvariables = {variables}\nknobs = {list(knobs)}\n{system}\n"
        f"[scan]\n{scan}\norder = {order}\n{rest}\n"
    )


class Results(dict):
    """The datasets of an archive's highest order."""

    def __init__(self, path):
        with h5py.File(path) as file:
            group = file[f"order_{max(np.atleast_1d(file.attrs['orders']))}"]
            super().__init__({name: data[()] for name, data in group.items()})

    def terms(self, name, exponents, case=()):
        """{(row, *powers): value}"""
        return {
            (row, *powers): value
            for row, values in enumerate(self[name][case])
            for powers, value in zip(self[exponents].tolist(), values, strict=True)
        }

    def tunes(self, case=()):
        return self.terms("tune", "tune_exponents", case)

    def rdt(self, name="rdt", index=()):
        """{powers: f}"""
        return dict(zip(map(tuple, self["rdt_exponents"].tolist()), self[name][index] @ [1, 1j], strict=True))


def madx(text, folder):
    peer = pytest.importorskip("cpymad.madx").Madx(stdout=False, cwd=folder)
    peer.input(text)
    return peer


def start_ptc(peer, method=6, slices=40):
    """By default PTC cuts a sector bend's field after its highest multipole, which is not symplectic."""
    peer.input(
        "ptc_create_universe, sector_nmul = 12, sector_nmul_max = 12;"
        f"ptc_create_layout, model = 1, method = {method}, nst = {slices}, exact = true, time = true;"
    )


def ptc_map(peer, order, bunched):
    """{(component, *powers): value} about the closed orbit, in x, px, y, py, t, pt."""
    peer.input(f"ptc_normal, closed_orbit, maptable, icase = {6 if bunched else 56}, no = {order};")
    table = peer.table.map_table
    # PTC's fifth variable is pt, and its sixth is -t.
    powers = np.array([table[name] for name in ("nx", "nxp", "ny", "nyp", "nt", "ndeltap")], dtype=int).T
    rows = [(0, 1, 2, 3, 5, 4)[int(row) - 1] for row in table.n_vector]
    return {
        (row, *each): value * (-1) ** (each[4] + (row == 4))
        for row, each, value in zip(rows, powers.tolist(), table.coef, strict=True)
    }


def ptc_tunes(peer, order, bunched=False):
    """{(plane, power of r1^2, of r2^2, of pt): Taylor coefficient}"""
    wanted = [
        (plane, i, j, k)
        for plane in (0, 1)
        for i in range(order)
        for j in range(order)
        for k in range(1 if bunched else order)
        if 2 * (i + j) + k < order
    ]
    for plane, i, j, k in wanted:
        name = f"anh{'xy'[plane]} = {i}, {j}, {k}" if i + j else f"{'d' * (k > 0)}q{plane + 1} = {k}"
        peer.input(f"select_ptc_normal, {name};")
    peer.input(f"ptc_normal, closed_orbit, normal, icase = {6 if bunched else 5}, no = {order};")
    return {
        key: value / prod(map(factorial, key[1:])) if any(key[1:]) else value % 1
        for key, value in zip(wanted, peer.table.normal_results.value, strict=True)
    }


def worst_relative(found, true):
    return max(abs(found[key] / value - 1) for key, value in true.items())


def reference_tunes(name):
    """{(plane, *powers): value} from tests/data/reference."""
    rows = np.loadtxt(LATTICES.parent / "reference" / name, delimiter=",", skiprows=1)
    return {tuple(int(each) for each in row[:-1]): row[-1] for row in rows}


def ptc_rdt(peer, degree):
    """{powers: f_jklm} of one degree. PTC lists derivatives."""
    peer.input(f"select_ptc_normal, gnfu = {degree}, 0, 0;")
    peer.input(f"ptc_normal, closed_orbit, normal, icase = 4, no = {degree};")
    table, terms = peer.table.normal_results, {}
    orders = np.array([table.order1, table.order2, table.order3, table.order4], dtype=int).T.tolist()
    for name, powers, value in zip(table.name, orders, table.value, strict=True):
        if name in ("gnfc", "gnfs"):
            part = value * (1 if name == "gnfc" else 1j) / prod(map(factorial, powers))
            terms[tuple(powers)] = terms.get(tuple(powers), 0) + part
    return terms
