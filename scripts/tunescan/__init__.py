"""Maps, normal forms and amplitude-dependent tunes: computes them, and reads their archives.

with tunescan.run("governor.toml") as archive:
    archive.case(k=2, time=1).tune([0.1, 0.2, 0.3])

tunescan.Study("governor.toml").solve(k=[2, 2.5], time=1)["tune"]
"""

from .archive import Archive, Case
from .errors import AccuracyWarning, ArchiveError, StudyWarning
from .maps import normal_form
from .result import Result
from .scan import run
from .series import Series
from .study import Study

__all__ = [
    "AccuracyWarning",
    "Archive",
    "ArchiveError",
    "Case",
    "Result",
    "Series",
    "Study",
    "StudyWarning",
    "normal_form",
    "run",
]
