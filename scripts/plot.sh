#!/usr/bin/env bash
# Installs what is missing and draws an archive: scripts/plot.sh ARCHIVE [options of tunescan-plot]
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

TUNESCAN_ENGINE=0 need_python -e . # pictures need no second build of the engine
PATH=$build:$PATH # the pictures with tracked orbits call `tunescan track`
exec tunescan-plot "$@"
