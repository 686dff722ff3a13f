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
    original: Floats  # position and momentum in that plane, for each turn
    normal: Floats
    rough_start: bool

    @property
    def stays(self) -> bool:
        return self.fate in ("regular", "irregular")


def _in_plane(tunes: list[float | None], plane: int) -> float:
    tune = tunes[plane]
    return np.nan if tune is None else tune


def track(request: Request, radii: Floats) -> list[Orbit]:
    if request.program is None:
        raise TrackingError("this picture needs tracking, which --no-track turns off")
    where = ",".join(f"{name}={value!r}" for name, value in request.case.where.items())
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "orbits.csv"
        command = [request.program, "track", str(request.archive.path.absolute()), f"--where={where}"]
        command += [f"--plane={request.plane}", f"--radius={','.join(map(repr, radii.tolist()))}"]
        command += ["--tolerance=1"]  # spares the search for where series and tracking part
        try:
            done = subprocess.run([*command, "--json", "-o", str(table)], capture_output=True, text=True)
        except OSError as error:
            raise TrackingError(
                f"cannot run '{request.program}' to track orbits ({error.strerror}); "
                "put tunescan on the PATH or name it with --program"
            ) from error
        if done.returncode != 0:
            raise TrackingError(f"tracking failed: {done.stderr.strip()}")
        rows = np.loadtxt(table, delimiter=",", skiprows=1, ndmin=2, encoding="utf-8")
    # The columns are the orbit, the turn, the original coordinates and the normal ones.
    first = 2 + 2 * request.plane
    second = first + len(request.archive.variables)
    orbits = []
    for number, orbit in enumerate(json.loads(done.stdout)["orbits"]):
        turns = rows[rows[:, 0] == number].T
        tunes = [_in_plane(orbit[name], request.plane) for name in ("tracked_tune", "series_tune")]
        original, normal = turns[first : first + 2], turns[second : second + 2]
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
