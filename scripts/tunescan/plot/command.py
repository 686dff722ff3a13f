"""The command line of `tunescan-plot`."""

import argparse
import math
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

import matplotlib

from ..archive import Archive
from ..errors import ArchiveError
from .pictures import PICTURES, draw
from .request import Request
from .where import parse_where

_EPILOG = """pictures:
  overview     up to four of those below, as fit the archive (the default)
  amplitude    the tune against amplitude by order, with tracked orbits and the valid radius
  coefficient  one coefficient along an axis, with its error
  heatmap      one coefficient over two axes, with failed and resonant cases marked
  growth       the largest coefficient of each degree
  footprint    the tunes of two planes over their resonance lines
  orbits       orbits in the original coordinates, beside their circles in normal coordinates
  portrait     the normal Hamiltonian of one resonance, beside tracked orbits
  optics       beta, dispersion and the closed orbit along a lattice, at the elements of output.observe
  rdt          driving terms along it: the largest of degree 3, or the one that --powers names

examples:
  tunescan-plot governor.h5
  tunescan-plot governor.h5 amplitude --where k=2,time=1 -o tune.pdf
  tunescan-plot governor.h5 coefficient --along k --powers 2 --where time=pi/2
"""


def _program() -> str:
    """A wheel's own, which works in an environment that is not activated. Else the one on the PATH."""
    own = Path(__file__).parent.parent / "bin" / "tunescan"
    return str(own) if own.exists() else "tunescan"


def radius(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"must be above zero, not {text}")
    return float(text)


def powers(text: str) -> list[int]:
    values = [int(part) for part in text.split(",")]
    if not all(0 <= value < 1000 for value in values):
        raise ValueError
    return values


def _picture_file(text: str) -> Path:
    if Path(text).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise argparse.ArgumentTypeError(f"'{text}' must end in .png, .svg or .pdf")
    return Path(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tunescan-plot",
        description="Draws a tunescan archive into a file. It needs no display.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("archive", type=Path, help="a file that tunescan run or merge wrote")
    add("picture", nargs="?", default="overview", choices=["overview", *PICTURES], metavar="picture")
    add("-o", "--output", type=_picture_file, metavar="FILE", help="a .png, .svg or .pdf file")
    add(
        "--where",
        action="append",
        default=[],
        metavar="AXIS=VALUE,...",
        help="default: a case near the middle",
    )
    add("--plane", type=int, metavar="N", help="counted from 0 (default: the first that turns)")
    add("--variables", type=lambda text: text.split(","), default=[], metavar="X,Y", help="to draw orbits in")
    add("--radius", type=radius, metavar="R", help="the largest amplitude r = sqrt(2J) to draw")
    add("--along", type=lambda text: text.split(","), default=[], metavar="AXIS[,AXIS]", help="to draw over")
    add("--dataset", metavar="NAME", help="that holds the coefficient (default: tune)")
    add(
        "--powers",
        type=powers,
        metavar="N,...",
        help="of its term: of each r^2, variable or h, then of each knob",
    )
    add("--component", metavar="NAME", help="of a map, or real or imaginary for a driving term")
    add("--entry", type=int, default=0, metavar="N", help="the degree of a residual, or a driving term's row")
    add("--program", default=_program(), metavar="FILE", help="that tracks orbits (default: %(default)s)")
    add("--no-track", action="store_true", help="leave out the tracked orbits")
    return parser


def _plot(options: argparse.Namespace) -> Path:
    suffix = "" if options.picture == "overview" else f"_{options.picture}"
    output: Path = options.output or Path(f"{options.archive.stem}{suffix}.png")
    with Archive(options.archive) as archive, matplotlib.rc_context({"axes.grid": True, "grid.alpha": 0.25}):
        if output.exists() and output.samefile(archive.path):
            raise ArchiveError(f"{output} is the archive itself; name another file with -o")
        names = ("variables", "radius", "along", "dataset", "component", "powers", "entry")
        request = Request(
            archive,
            parse_where(options.where),
            plane=options.plane or 0,
            program=None if options.no_track else options.program,
            **{name: getattr(options, name) for name in names},
        )
        if options.plane is None and options.dataset != "growth":
            request.plane = next(iter(request.turning_planes), 0)
        draw(request, options.picture).savefig(output, dpi=130)
    return output


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_intermixed_args(arguments)
    try:
        with warnings.catch_warnings(record=True) as caught:
            print(_plot(options))
    except (ArchiveError, OSError) as error:
        print(f"tunescan-plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, ArchiveError) else 1
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"tunescan-plot: warning: {message}", file=sys.stderr)
    return 0
