#!/usr/bin/env bash
# Installs what is missing: scripts/setup.sh [build] [test] [lint] [slurm] [python]. The default is build.
# The other scripts source this file for its functions. All messages go to stderr.
set -euo pipefail

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
venv=$root/.venv
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Group, Debian package, and how to tell that it is there. Any one of several headers or commands will do.
requirements() {
  cat <<TABLE
build  g++                 compiler
build  cmake               command cmake
build  ninja-build         command ninja make
build  libtbb-dev          header  oneapi/tbb.h
build  libhdf5-dev         header  hdf5_hl.h hdf5/serial/hdf5_hl.h
build  libfmt-dev          header  fmt/core.h
build  libspdlog-dev       header  spdlog/spdlog.h
build  libtomlplusplus-dev header  toml++/toml.h
build  libcli11-dev        header  CLI/CLI.hpp
build  libeigen3-dev       header  Eigen/Core eigen3/Eigen/Core
build  libhwy-dev          header  hwy/highway.h
build  nlohmann-json3-dev  header  nlohmann/json.hpp
build  libboost-dev        header  boost/numeric/odeint.hpp
test   doctest-dev         header  doctest/doctest.h
test   libbenchmark-dev    header  benchmark/benchmark.h
test   libopenmpi-dev      command mpicc
test   openmpi-bin         command mpirun
test   hdf5-tools          command h5dump
test   iproute2            command ip
test   strace              command strace
test   git                 command git
test   dpkg-dev            command dpkg-shlibdeps rpm
test   file                command file
lint   clang-format-14     command clang-format-14
lint   clang-tidy-14       command clang-tidy-14
lint   shellcheck          command shellcheck
slurm  slurmctld           command slurmctld
slurm  slurmd              command slurmd
slurm  slurm-client        command sbatch
slurm  munge               command munged
python python3-venv        python
TABLE
}

say() { printf '%s\n' "$*" >&2; }

has_command() { command -v "$1" >/dev/null; }

has_compiler() { has_command "${CXX:-c++}"; }

has_python() { python3 -c 'import ensurepip, venv' 2>/dev/null; }

# Asks the compiler, so that libraries from modules, Spack or Conda count as well.
has_header() {
  local prefixes prefix flags=()
  IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}:${CONDA_PREFIX:-}"
  for prefix in "${prefixes[@]}"; do
    [[ -z $prefix ]] || flags+=("-I$prefix/include")
  done
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | "${CXX:-c++}" -E -x c++ "${flags[@]}" - &>/dev/null
}

missing_packages() {
  local group package kind rest names name
  requirements | while read -r group package kind rest; do
    [[ " $* " == *" $group "* ]] || continue
    read -ra names <<<"${rest:-any}"
    for name in "${names[@]}"; do
      if "has_$kind" "$name"; then continue 2; fi
    done
    echo "$package"
  done
}

give_up() {
  local reason=$1
  shift
  say "These are missing, and $reason:"
  printf '  %s\n' "$@" >&2
  say "On Debian or Ubuntu, an administrator can run: apt-get install $*"
  say "Elsewhere, install their equivalents and name their prefixes in CMAKE_PREFIX_PATH (docs/install.md)."
  say "If they are there after all, set TUNESCAN_SKIP_SETUP=1."
  exit 1
}

need_packages() {
  [[ -z ${TUNESCAN_SKIP_SETUP:-} ]] || return 0
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  has_command apt-get || give_up "this machine has no apt-get" "${missing[@]}"
  say "Installing ${missing[*]}"
  if [[ $(id -u) != 0 ]]; then
    # Only a terminal can answer a password prompt.
    if ! has_command sudo || ! { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }; then
      give_up "installing them needs rights that this account lacks" "${missing[@]}"
    fi
    apt=(sudo "${apt[@]}")
  fi
  # One unreachable source fails the update, though the others may have all we need.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    give_up "apt-get could not install them" "${missing[@]}"
}

# Installs into the checkout's own environment, unless the same was installed before, and puts that
# environment on the PATH. Takes the arguments of `pip install`; paths are relative to the checkout.
need_python() {
  local argument stamp
  if ! "$venv/bin/python" -m pip --version &>/dev/null; then
    need_packages python
    python3 -m venv --clear "$venv"
  fi
  stamp=$venv/installed-$(
    cd "$root"
    for argument in "$root" "$@"; do
      echo "$argument"
      cat -- "$argument" "$argument/pyproject.toml" 2>/dev/null || true
    done | cksum | cut -d' ' -f1
  )
  if [[ ! -e $stamp ]]; then
    say "Installing Python packages into $venv"
    (cd "$root" && "$venv/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >&2)
    touch "$stamp"
  fi
  PATH=$venv/bin:$PATH
}

need_test_tools() {
  need_packages build test
  need_python -r tests/requirements.txt
}

# Takes the build folder and CMake's options. A new folder gets one translation unit for each stage, which
# builds several times faster. CMake's output is shown only if it fails.
configure() {
  local folder=$1 log first=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    first=(-DCMAKE_UNITY_BUILD=ON)
    if has_command ninja; then first+=(-G Ninja); fi
  fi
  log=$(cmake -S "$root" -B "$folder" "${first[@]}" "$@" 2>&1) || {
    say "$log"
    exit 1
  }
}

is_configured() { [[ -e $1/build.ninja || -e $1/Makefile ]]; }

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
  for group in "$@"; do
    requirements | grep "^$group " >/dev/null || {
      say "usage: $0 [build] [test] [lint] [slurm] [python]"
      exit 2
    }
  done
  need_packages "${@:-build}"
fi
