#!/usr/bin/env python3
"""The `tunescan` command of a wheel. The program stays in the package, where it finds its libraries."""

import importlib.util
import os
import signal
import sys

package = importlib.util.find_spec("tunescan")  # without importing it, which takes longer than a small run
for folder in (package and package.submodule_search_locations) or []:
    if os.path.exists(program := os.path.join(folder, "bin", "tunescan")):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
        os.execv(program, ["tunescan", *sys.argv[1:]])
sys.exit("tunescan: the package that Python finds has no program; is another copy on PYTHONPATH?")
