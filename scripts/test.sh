#!/usr/bin/env bash
# Installs what is missing, builds everything and runs all tests: scripts/test.sh [--sanitize]
# --sanitize does so in build-sanitize/, under AddressSanitizer and UndefinedBehaviorSanitizer.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

case $* in
  '') sanitize=OFF ;;
  --sanitize) build=$root/build-sanitize sanitize=ON ;;
  *)
    say "usage: $0 [--sanitize]"
    exit 2
    ;;
esac

need_test_tools
configure "$build" -DTUNESCAN_TESTS=ON -DTUNESCAN_BENCHMARKS=ON -DTUNESCAN_SANITIZE=$sanitize
cmake --build "$build"

cd "$root"
status=0
ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" || status=1
TUNESCAN_BUILD=$build PATH=$build:$PATH python -m pytest -q -ra --durations=5 tests || status=1
exit $status
