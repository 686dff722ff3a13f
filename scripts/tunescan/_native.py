"""The compiled engine, which a package that was installed without a compiler lacks.

It is loaded on first use, so that reading an archive never depends on it.
"""

from typing import TYPE_CHECKING

__all__ = ["engine"]

if TYPE_CHECKING:
    from . import _engine as engine
else:

    def __getattr__(name):
        if name != "engine":
            raise AttributeError(name)
        from importlib import import_module

        try:
            globals()[name] = import_module("._engine", __package__)
        except ModuleNotFoundError:
            raise ImportError(
                "this tunescan only reads and plots archives, since its engine was not built when it was "
                "installed. Install a wheel, or else run scripts/setup.sh build engine in a checkout and "
                "install again; with TUNESCAN_ENGINE=1, pip shows what the build lacks"
            ) from None
        return globals()[name]
