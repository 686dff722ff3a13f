"""What the package raises and warns of."""

import difflib
from collections.abc import Iterable

SMALL_DEFECT = 1e-6  # above this symplectic_defect, r^2 is not called 2J; as in the program's summary


class ArchiveError(ValueError):
    """The file is no readable archive, or it does not hold what was asked for."""


class AccuracyWarning(UserWarning):
    """A series or a result comes from a case that missed the study's tolerance."""


class StudyWarning(UserWarning):
    """What the `tunescan` command would warn of."""


def unknown_name(kind: str, name: str, names: Iterable[str]) -> ArchiveError:
    known = list(names)
    close = difflib.get_close_matches(name.lower(), known, n=1)
    hint = f"did you mean '{close[0]}'?" if close else f"there are: {', '.join(known)}"
    return ArchiveError(f"there is no {kind} '{name}'; {hint}")
