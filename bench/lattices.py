"""Holds public lattices against PTC, and times scans of them beside MAD-NG.

The lattices are not part of this project. Name the checkouts of MAD-X and MAD-NG that have them. It needs the
tunescan package, cpymad and pymadng. docs/lattice-benchmarks.md gives the method.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tunescan import Archive

HERE = Path(__file__).resolve().parent
# Taylor coefficients by plane and the powers of r1^2, r2^2 and pt.
Tunes = dict[tuple[int, ...], float]


@dataclass(frozen=True)
class Ring:
    beam: str
    files: tuple[str, ...]  # in MAD-X's tests/share, or if they start with "ex-" in MAD-NG's examples
    sequence: str

    def text(self, options: argparse.Namespace) -> str:
        paths = (
            (options.examples if name.startswith("ex-") else options.share) / name for name in self.files
        )
        calls = "".join(f'call, file = "{path.resolve()}";\n' for path in paths)
        return f"beam, {self.beam}; brho := beam->brho;\n{calls}use, sequence = {self.sequence};\n"


SPS_FILES = ("sps2010.ele", "sps2010.seq", "lhc_newwp_2010.str", "elements.str")
PS_FILES = ("ps_mu.seq", "ps_ss.seq", "ps_fb_lhc.str")
LHC_FILES = ("lhc_as-built.seq", "opticsfile.21")
RINGS = {
    "ALS": Ring("particle = electron, energy = 1.5", ("ALS/als.seqx",), "als"),
    "ALBA": Ring("particle = electron, energy = 3", ("ALBA/ALBA-25.4th.seq",), "machine"),
    "Diamond": Ring("particle = electron, energy = 3", ("DIAMOND/dls811.seq",), "diamond"),
    "LEIR": Ring("particle = proton, pc = 0.5", ("LEIR/LEIR.seqx",), "leir"),
    "SPS": Ring("particle = proton, pc = 450", tuple(f"SPS/{name}" for name in SPS_FILES), "sps"),
    "PS": Ring("particle = proton, pc = 2.794987", tuple(f"ex-ps-twiss/{name}" for name in PS_FILES), "ps"),
    "LHC": Ring("particle = proton, energy = 450", ("ex-lhc-rdt-ip/lhcb1.seq",), "lhcb1"),
    "LHC-as-built": Ring(
        "particle = proton, energy = 6500",
        tuple(f"ex-lhc-couplingLocal/{name}" for name in LHC_FILES),
        "lhcb1",
    ),
}


@dataclass(frozen=True)
class Job:
    ring: str
    order: int
    axes: dict[str, tuple[float, float]]  # without any, a lone case with MAD-NG's slices


JOBS = (
    Job("ALS", 6, {"ksf": (-45, -37), "ksd": (52, 60)}),
    Job("LHC", 4, {"ko": (-20, 20)}),
    Job("ALS", 6, {}),
    Job("LHC", 4, {}),
)


def run(options: argparse.Namespace, ring: Ring, order: int, system: str = "", scan: str = "") -> float:
    """Writes ring.h5, and gives the seconds that the whole program took."""
    Path("ring.madx").write_text(ring.text(options))
    Path("ring.toml").write_text(
        f"[system]\nlattice = 'ring.madx'\nvariables = ['x', 'px', 'y', 'py']\nknobs = ['pt']\n{system}\n"
        f"[scan]\n{scan}\norder = {order}\n[output]\nstore = ['tune']\n"
    )
    start = time.perf_counter()
    subprocess.run(
        [options.program, "run", "ring.toml", "--force", "--threads=1"], check=True, capture_output=True
    )
    return time.perf_counter() - start


def own_tunes() -> Tunes:
    with Archive("ring.h5") as archive:
        case = archive.case()
        exponents = case["tune_exponents"].tolist()
        return {
            (plane, *powers): value
            for plane, values in enumerate(case["tune"])
            for powers, value in zip(exponents, values, strict=True)
        }


def loaded(options: argparse.Namespace, ring: Ring) -> Any:
    from cpymad.madx import Madx

    peer = Madx(stdout=False)
    peer.input(ring.text(options))
    return peer


def elements(peer: Any, ring: Ring) -> list[Any]:
    return list({each.name: each for each in peer.sequence[ring.sequence].expanded_elements}.values())


def ptc_tunes(options: argparse.Namespace, ring: Ring, keys: Tunes, slices: int) -> Tunes:
    with loaded(options, ring) as peer:
        # PTC loses the orbit at a collimator that has no size, as those of the SPS.
        for name in {each.name for each in elements(peer, ring) if "collimator" in each.base_type.name}:
            peer.input(f"{name}, apertype = rectangle, aperture = {{1, 1}};")
        # By default PTC cuts a sector bend's field after its highest multipole.
        peer.input(
            "ptc_create_universe, sector_nmul = 6, sector_nmul_max = 6;"
            f"ptc_create_layout, model = 1, method = 6, nst = {slices}, exact = true, time = true;"
        )
        for plane, i, j, k in keys:
            name = f"anh{'xy'[plane]} = {i}, {j}, {k}" if i + j else f"{'d' * (k > 0)}q{plane + 1} = {k}"
            peer.input(f"select_ptc_normal, {name};")
        peer.input("ptc_normal, closed_orbit, normal, icase = 5, no = 3;")
        return {
            key: value / math.prod(map(math.factorial, key[1:])) if any(key[1:]) else value % 1
            for key, value in zip(keys, peer.table.normal_results.value, strict=True)
        }


def difference(found: Tunes, other: Tunes) -> float:
    """The largest relative one. A chromaticity that was corrected to nearly 0 counts as 1."""
    return max(abs(found[key] - value) / max(abs(value), any(key[1:])) for key, value in other.items())


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def compare(options: argparse.Namespace) -> None:
    print_heading(
        "Ring", "Q1", "Q2", *(f"PTC, {count} slices" for count in (options.slices // 2, options.slices))
    )
    for name in options.ring or RINGS:
        run(options, RINGS[name], 3)
        found = own_tunes()
        with Archive("ring.h5") as archive:
            cells = [f"{tune:.6f}" for tune in archive.case()["total_tune"]]
        for slices in (options.slices // 2, options.slices):
            cells.append(f"{difference(found, ptc_tunes(options, RINGS[name], found, slices)):.0e}")
        print_row(name, *cells)


def with_mad_ng(options: argparse.Namespace, job: Job) -> tuple[list[float], Tunes]:
    """The seconds to read the file and find the orbit, and for the map and its normal form."""
    from pymadng import MAD

    ring = RINGS[job.ring]
    with loaded(options, ring) as peer:
        beam = peer.sequence[ring.sequence].beam
        # In MAD-NG, unlike MAD-X, a negative charge turns every strength round.
        particle, energy = beam.particle.replace("electron", "positron"), beam.energy
        # MAD-NG leaves cavities on, takes an rbend's length for its arc, and gives a bend no field.
        for element in elements(peer, ring):
            kind = element.base_type.name
            if kind == "rfcavity":
                peer.input(f"{element.name}, volt = 0;")
            elif kind in ("sbend", "rbend") and element.angle != 0:
                half = element.angle / 2
                arc = element.l * (half / math.sin(half) if kind == "rbend" and peer.options.rbarc else 1)
                peer.input(f"{element.name}, l = {arc!r}, k0 = {element.k0 or element.angle / arc!r};")
        peer.input(
            f"option, -rbarc; set, format = '.17g'; save, sequence = {ring.sequence}, file = 'flat.seq';"
        )
    with MAD() as mad:
        mad.send((HERE / "lattice.mad").read_text())
        for value in (
            str(Path("flat.seq").resolve()),
            ring.sequence,
            particle,
            energy,
            job.order,
            options.repeats,
        ):
            mad.send(value)
        seconds, values = mad.recv().ravel().tolist(), mad.recv().ravel().tolist()
    return seconds, dict(zip([(0, 0, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0), (1, 0, 1, 0)], values, strict=True))


def time_jobs(options: argparse.Namespace) -> None:
    print_heading("Job", "Cases", "In double-double", "tunescan", "MAD-NG", "Ratio")
    peer_runs: dict[str, tuple[list[float], Tunes]] = {}
    for job in (job for job in JOBS if job.ring in (options.ring or RINGS)):
        if job.ring not in peer_runs:
            peer_runs[job.ring] = with_mad_ng(options, job)
        (preparing, per_case), tunes = peer_runs[job.ring]
        for cases in options.cases if job.axes else [1]:
            count = round(cases ** (1 / max(len(job.axes), 1)))
            scan = "\n".join(
                f"{axis} = {{ from = {a}, to = {b}, count = {count} }}" for axis, (a, b) in job.axes.items()
            )
            system = "" if job.axes else "integrator = { order = 4, slices = 4 }"
            repeats = 1 if job.axes else options.repeats
            seconds = min(run(options, RINGS[job.ring], job.order, system, scan) for _ in range(repeats))
            with Archive("ring.h5") as archive:
                redone = archive.read("double_double")
                if (archive.read("status") != archive.statuses.index("ok")).any():
                    sys.exit(f"not every case of {job.ring} is ok")
            own, theirs = seconds / redone.size, per_case + (0 if job.axes else preparing)
            title = f"{job.ring}, order {job.order}, {' and '.join(job.axes) or 'alone'}"
            print_row(
                title, redone.size, redone.sum(), f"{own:.3g} s", f"{theirs:.3g} s", f"{theirs / own:.3g}"
            )
        if not job.axes:
            off = difference(own_tunes(), tunes)
            print(
                f"{job.ring}: MAD-NG prepares for {preparing:.3g} s, and differs by {off:.0e}",
                file=sys.stderr,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["accuracy", "speed"])
    parser.add_argument("--share", type=Path, required=True, help="MAD-X's tests/share")
    parser.add_argument("--examples", type=Path, required=True, help="MAD-NG's examples")
    parser.add_argument("--ring", action="append", choices=RINGS, help="default: all")
    parser.add_argument("--program", type=Path, default=HERE.parent / "build" / "tunescan")
    parser.add_argument("--slices", type=int, default=20, help="of PTC, which also runs with half as many")
    parser.add_argument("--cases", type=int, nargs="+", default=[64, 1024], help="of each scan")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    for name in ("share", "examples", "program"):
        if not getattr(options, name).exists():
            parser.error(f"there is no {getattr(options, name)}")
        setattr(options, name, getattr(options, name).resolve())
    if options.what == "speed":
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # one core each, whatever threads they start
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        (compare if options.what == "accuracy" else time_jobs)(options)


if __name__ == "__main__":
    main()
