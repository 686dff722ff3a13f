"""Runs studies and reads their archives, with nothing but h5py."""

import csv
from pathlib import Path

import h5py
import numpy as np

REFERENCE = Path(__file__).resolve().parent.parent / "data" / "reference"


def reference(name):
    """The rows of a table of true values, as text."""
    with (REFERENCE / f"{name}.csv").open() as file:
        return list(csv.reader(file))[1:]


def reference_tunes(name, planes):
    """{(plane, powers): value}"""
    return {(int(row[0]), tuple(map(int, row[1 : 1 + planes]))): float(row[-1]) for row in reference(name)}


class Group(dict):
    """The datasets of one order, with the grid flattened to one axis of cases."""

    def __init__(self, path, order=None):
        with h5py.File(path) as file:
            order = order or max(int(name.split("_")[1]) for name in file if name.startswith("order_"))
            group = file[f"order_{order}"]
            self.grid = group["status"].shape
            for name, data in group.items():
                gridded = data.ndim >= len(self.grid) and not data.is_scale and "exponents" not in name
                gridded = gridded and name != "driving_plane"
                self[name] = data[()].reshape(-1, *data.shape[len(self.grid) :]) if gridded else data[()]
            meanings = group["status"].attrs["flag_meanings"]
        names = (meanings.decode() if isinstance(meanings, bytes) else meanings).split()
        self.statuses = [names[code] for code in self["status"]]
        self.degrees = self["exponents"].sum(axis=1)

    def tunes(self, case=0, name="tune"):
        """{(plane, powers): value}"""
        return {
            (plane, tuple(powers)): value
            for plane, values in enumerate(self[name][case])
            for powers, value in zip(self["tune_exponents"].tolist(), values, strict=True)
        }

    def values_at(self, name, case, point):
        return self[name][case] @ np.prod(np.asarray(point) ** self["exponents"], axis=1)

    def tune_at(self, case, squares, name="tune"):
        return self[name][case] @ np.prod(np.asarray(squares) ** self["tune_exponents"], axis=1)


def shown(label, error):
    """Prints a figure of docs/accuracy.md, for `pytest -s`."""
    print(f"\n{label}: {float(error):.1e}")
    return error


def worst_relative(found, true):
    return np.max([abs(found[key] / value - 1) for key, value in true.items()])


def worst_by_degree(found, true, degrees):
    """The largest error in a degree over its largest coefficient, or that of the one before if it is 0."""
    worst, scale = 0, 0
    for degree in range(1, degrees.max() + 1):
        scale = np.abs(true[..., degrees == degree]).max() or scale
        worst = np.maximum(worst, np.abs((found - true)[..., degrees == degree]).max() / scale)
    return worst


def listed(values):
    return (
        "["
        + ", ".join(f'"{value}"' if isinstance(value, str) else repr(float(value)) for value in values)
        + "]"
    )
