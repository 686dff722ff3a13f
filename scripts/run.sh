#!/usr/bin/env bash
# Installs what is missing, builds the program and runs a study: scripts/run.sh CONFIG [run options]
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

if (($# == 0)); then
  say "usage: $0 CONFIG [options of 'tunescan run'], as in: $0 $root/configs/governor.toml"
  exit 2
fi

need_packages build
is_configured "$build" || configure "$build" -DTUNESCAN_TESTS=OFF -DTUNESCAN_BENCHMARKS=OFF
cmake --build "$build" --target tunescan >&2
exec "$build/tunescan" run "$@"
