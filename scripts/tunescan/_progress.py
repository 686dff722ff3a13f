"""Shows how far a call has come, in a terminal or a notebook."""

from __future__ import annotations

import atexit
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, ClassVar

Progress = bool | Callable[[int, int], object] | None

# Seconds before a bar appears unasked, so that the calls of an optimiser leave no trail of them.
_PATIENCE = 0.5


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())


class Reporter:
    """The engine calls it many times a second, and that is also when Python acts on Ctrl-C."""

    _active: ClassVar[set[Reporter]] = set()
    _exiting: ClassVar[threading.Event] = threading.Event()

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._start = time.monotonic()
        self._thread = threading.current_thread()  # which a forked process no longer has
        self._bar: Any = None

    def __call__(self, done: int, total: int) -> None:
        if self._exiting.is_set() and threading.current_thread().daemon:
            raise SystemExit
        if total == 0 or self._progress is False:
            return
        if callable(self._progress):
            self._progress(done, total)
        elif self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif self._progress or (time.monotonic() - self._start > _PATIENCE and _is_watched()):
            from tqdm import tqdm

            self._bar = tqdm(total=total, initial=done, unit=" cases", miniters=0, smoothing=0)

    def __enter__(self) -> Reporter:
        self(0, 0)
        self._active.add(self)
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._active.discard(self)
        if self._bar is not None:
            if failure is None:
                self._bar.update(self._bar.total - self._bar.n)
            self._bar.close()

    @classmethod
    def stop_all(cls) -> None:
        """Python ends daemon threads by force at exit, which aborts the process if one is in the engine."""
        cls._exiting.set()
        while any(reporter._thread.is_alive() for reporter in list(cls._active)):
            time.sleep(0.01)


atexit.register(Reporter.stop_all)
