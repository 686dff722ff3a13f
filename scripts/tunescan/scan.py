"""What `tunescan run` does."""

from __future__ import annotations

import os
import threading
import warnings

from . import _config, _native
from ._arrays import thread_count
from ._config import Config, Overrides
from ._progress import Progress, Reporter
from .archive import Archive
from .errors import AccuracyWarning, StudyWarning

_one_at_a_time = threading.Lock()  # the engine's HDF5 need not be built for threads


def run(
    config: Config,
    output: str | os.PathLike[str] | None = None,
    *,
    overrides: Overrides = (),
    force: bool = False,
    resume: bool = False,
    threads: int = 0,
    progress: Progress = None,
) -> Archive:
    """Computes every case of a config, which is a path or a dict, and opens the archive.

    The options are those of `tunescan run`; `overrides` is `--set`, as in `{"scan.k": 2}`. `progress` is
    whether to show a bar, or a function of the cases done and in all. Ctrl-C saves the finished cases before
    it raises KeyboardInterrupt, and `resume=True` completes them. Bad input raises ValueError.
    """
    if force and resume:
        raise ValueError("force and resume exclude each other")
    study = _config.Recipe.of(config, overrides).read()
    choices = _native.engine.Existing
    existing = choices.replace if force else choices.resume if resume else choices.refuse

    def warn(message: str) -> None:
        warnings.warn(_config.without_lines(message), StudyWarning, stacklevel=3)

    with _one_at_a_time, Reporter(progress) as reporter, _config.plain_messages():
        path, cases = study.scan(output or "", existing, thread_count(threads), reporter, warn)
    if not cases.keys() & {"ok", "resonant", "inaccurate"}:
        counts = ", ".join(f"{count} {status}" for status, count in cases.items())
        warnings.warn(f"{path}: no case has tunes: {counts}", StudyWarning, stacklevel=2)
    if "inaccurate" in cases:
        message = f"{path}: {cases['inaccurate']} of the cases missed normal_form.tolerance; see tune_error"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return Archive(path)
