"""Orbits of the true system, from `tunescan track`."""

import json
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import ArchiveError
from ..series import Floats
from .request import Request


class TrackingError(ArchiveError):
    """No orbits are to be had."""


@dataclass(frozen=True)
class Orbit:
    radius: float
    fate: str
    tune: float  # in the plane of the request; NaN if none was measured
    series_tune: float  # for a damped orbit, both tunes are averages over its decay
    original: Floats  # the two variables that the request draws, for each turn
    normal: Floats  # those of its plane
    rough_start: bool

    @property
    def stays(self) -> bool:
        return self.fate in ("regular", "irregular")


def _in_plane(tunes: list[float | None], plane: int) -> float:
    tune = tunes[plane]
    return np.nan if tune is None else tune


def _run(request: Request, *options: str) -> tuple[str, Floats]:
    """The report, and rows with the orbit, the turn, the original coordinates and the normal ones."""
    if request.program is None:
        raise TrackingError("this picture needs tracking, which --no-track turns off")
    where = ",".join(f"{name}={value!r}" for name, value in request.case.where.items())
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "orbits.csv"
        command = [request.program, "track", str(request.archive.path.absolute()), f"--where={where}"]
        command += [*options, "--tolerance=1"]  # spares the search for where series and tracking part
        try:
            done = subprocess.run([*command, "--json", "-o", str(table)], capture_output=True, text=True)
        except OSError as error:
            raise TrackingError(
                f"cannot run '{request.program}' to track orbits ({error.strerror}); "
                "put tunescan on the PATH or name it with --program"
            ) from error
        if done.returncode != 0:
            raise TrackingError(f"tracking failed: {done.stderr.strip()}")
        return done.stdout, np.loadtxt(table, delimiter=",", skiprows=1, ndmin=2, encoding="utf-8")


def _listed(values: Floats) -> str:
    return ",".join(map(repr, values.tolist()))


def track_from(request: Request, start: Floats, turns: int) -> Floats:
    """The normal coordinates of one orbit at each turn, from those at its start."""
    radii, phases = np.hypot(start[::2], start[1::2]), np.arctan2(start[1::2], start[::2])
    options = [f"--direction={_listed(radii)}", f"--phase={_listed(phases)}", f"--turns={turns}"]
    return _run(request, "--radius=1", *options)[1].T[-len(start) :]


def track(request: Request, radii: Floats) -> list[Orbit]:
    report, rows = _run(request, f"--plane={request.plane}", f"--radius={_listed(radii)}")
    first = 2 + len(request.archive.variables) + 2 * request.plane
    orbits = []
    for number, orbit in enumerate(json.loads(report)["orbits"]):
        turns = rows[rows[:, 0] == number].T
        tunes = [_in_plane(orbit[name], request.plane) for name in ("tracked_tune", "series_tune")]
        original, normal = turns[2:][request.drawn_variables], turns[first : first + 2]
        orbits.append(
            Orbit(orbit["radius"], orbit["fate"], tunes[0], tunes[1], original, normal, orbit["rough_start"])
        )
    return orbits


def track_within(
    request: Request, largest: float, count: int, worth_showing: Callable[[list[Orbit]], float]
) -> list[Orbit]:
    """Evenly spaced orbits. Unless the user set the radius, it shrinks to the share that is worth showing."""
    orbits = track(request, np.linspace(0, largest, count + 1)[1:])
    for _ in range(0 if request.radius else 3):
        share = worth_showing(orbits)
        if share >= 1:
            break
        orbits = track(request, np.linspace(0, share * orbits[-1].radius, count + 1)[1:])
    return orbits
