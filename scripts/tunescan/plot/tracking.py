"""Orbits of the true system, from `tunescan track`."""

import json
import subprocess
import tempfile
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
    original: Floats  # position and momentum in that plane, for each turn
    normal: Floats


def track(request: Request, radii: Floats) -> list[Orbit]:
    if request.program is None:
        raise TrackingError("this picture needs tracking, which --no-track turns off")
    where = ",".join(f"{name}={value!r}" for name, value in request.case.where.items())
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "orbits.csv"
        command = [request.program, "track", str(request.archive.path.absolute()), f"--where={where}"]
        command += [f"--plane={request.plane}", f"--radius={','.join(map(repr, radii.tolist()))}"]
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
        tune = orbit["tracked_tune"][request.plane] if orbit["tracked_tune"] else None
        measured = np.nan if tune is None or orbit["fate"] != "regular" else tune
        orbits.append(
            Orbit(
                orbit["radius"], orbit["fate"], measured, turns[first : first + 2], turns[second : second + 2]
            )
        )
    return orbits
