"""Reads tunescan archives, and evaluates their tunes, maps and transforms on NumPy arrays.

with tunescan.Archive("governor.h5") as archive:
    case = archive.case(k=2, time=1)
    case.tune([0.1, 0.2, 0.3])
"""

from .archive import Archive, Case
from .errors import AccuracyWarning, ArchiveError
from .series import Series

__all__ = ["AccuracyWarning", "Archive", "ArchiveError", "Case", "Series"]
