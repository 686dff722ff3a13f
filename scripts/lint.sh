#!/usr/bin/env bash
# Checks the format and style of all C++, Python and shell code. Every warning is an error.
# scripts/lint.sh PATTERN gives clang-tidy only the units whose path matches, such as tunescan_config.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$(readlink -f "$0")")/setup.sh"

need_packages build test lint
need_test_tools
cd "$root"
failed=()

check() {
  say "== $1"
  "${@:2}" || failed+=("$1")
}

# Takes path patterns, then --, then a command to run on those files.
on_files() {
  local patterns=()
  while [[ $1 != -- ]]; do
    patterns+=("$1")
    shift
  done
  git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" | xargs -0 --no-run-if-empty "${@:2}"
}

# Most of clang-tidy's time goes to the libraries' headers, and a unity build has it read them once a folder.
tidy() {
  local build=$root/build-lint
  configure "$build" -DTUNESCAN_TESTS=ON -DTUNESCAN_BENCHMARKS=ON -DTUNESCAN_FUZZERS=ON
  sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$build/compile_commands.json" | sort -u | grep -- "$1" |
    xargs -d '\n' -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" clang-tidy-14 --quiet -p "$build" \
      --config-file=.clang-tidy --extra-arg=-fno-caret-diagnostics
}

# A unity build hides a missing header, and fmt has moved these functions from one version to the next.
fmt_headers() {
  local wrong
  wrong=$(
    git grep -l '<fmt/core\.h>' -- '*pp'
    git grep -l 'fmt::join' -- '*pp' | xargs --no-run-if-empty grep -L '<fmt/ranges\.h>'
  ) || true
  [[ -n $wrong ]] || return 0
  say "These need <fmt/format.h> in place of <fmt/core.h>, or <fmt/ranges.h> for fmt::join:" "$wrong"
  return 1
}

check 'fmt headers' fmt_headers
check clang-format on_files '*.cpp' '*.hpp' '*.h' -- clang-format-14 --dry-run --Werror
check shellcheck on_files '*.sh' '*.sbatch' '.ci/*' -- shellcheck --external-sources
check ruff ruff check --quiet
check 'ruff format' ruff format --quiet --diff
check mypy on_files '*.py' ':!tests/' -- mypy --strict
check clang-tidy tidy "${1:-.}"

if ((${#failed[@]} > 0)); then
  say "Lint failed: ${failed[*]}"
  exit 1
fi
say "Lint passed"
