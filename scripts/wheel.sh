#!/usr/bin/env bash
# Installs what is missing and builds a wheel that needs no other library: scripts/wheel.sh [FOLDER]
# It goes into FOLDER, by default dist/, and is for the Python of the checkout's .venv. Prints the wheel's path.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

if (($# > 1)) || [[ ${1:-} == -* ]]; then
  say "usage: $0 [FOLDER]"
  exit 2
fi
folder=$(readlink -m "${1:-$root/dist}")

need_packages build engine
need_python -r scripts/wheel-requirements.txt
options=(-DTUNESCAN_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python3")
is_configured "$build" || options+=(-DTUNESCAN_TESTS=OFF -DTUNESCAN_BENCHMARKS=OFF)
configure "$build" "${options[@]}"
cmake --build "$build" --target tunescan_wheel_parts >&2

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TUNESCAN_ENGINE=1 python -m pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation \
  --config-settings "cmake.define.TUNESCAN_BUILT=$build" --wheel-dir "$scratch/plain" "$root" >&2
log=$(auditwheel repair --wheel-dir "$scratch/whole" "$scratch"/plain/*.whl 2>&1) || {
  say "$log"
  exit 1
}
mkdir -p "$folder"
for wheel in "$scratch"/whole/*.whl; do
  mv "$wheel" "$folder"
  echo "$folder/${wheel##*/}"
done
