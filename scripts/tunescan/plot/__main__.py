"""Lets `python -m tunescan.plot` stand for `tunescan-plot`."""

from .command import main

raise SystemExit(main())
