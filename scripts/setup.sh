#!/usr/bin/env bash
# Installs what is missing: scripts/setup.sh [build] [test] [lint] [slurm] [python] [engine]. The default is build.
# The other scripts source this file for its functions. All messages go to stderr.
set -euo pipefail

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
venv=$root/.venv
conda_env=$root/.conda
build=$(readlink -m "${TUNESCAN_BUILD:-$root/build}")
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Group, Debian package, and how to tell that it is there. Any one of several headers or commands will do.
requirements() {
  cat <<TABLE
build  g++                 compiler
build  cmake               command cmake
build  ninja-build         command ninja make
build  libtbb-dev          header  oneapi/tbb.h
build  libhdf5-dev         header  hdf5_hl.h hdf5/serial/hdf5_hl.h
build  libfmt-dev          header  fmt/format.h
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
engine python3-dev         python_headers
TABLE
}

say() { printf '%s\n' "$*" >&2; }

has_command() { command -v "$1" >/dev/null; }

has_compiler() { has_command "${CXX:-c++}"; }

has_python() { python3 -c 'import ensurepip, venv' 2>/dev/null; }

has_python_headers() {
  python3 -c 'import os, sysconfig; assert os.path.exists(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null
}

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
  say "Without root, put conda, mamba or micromamba on the PATH: they can supply what the build and the tests need."
  say "Elsewhere, install their equivalents and name their prefixes in CMAKE_PREFIX_PATH (docs/install.md)."
  say "If they are there after all, set TUNESCAN_SKIP_SETUP=1."
  exit 1
}

# Prints the user's conda program, the quickest first. In a login shell it is often a function, which a script
# does not see, but that sets MAMBA_EXE or CONDA_EXE.
conda_program() {
  local name
  for name in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    if command -v "$name"; then return; fi
  done
  return 1
}

# Whether environment.yml covers these groups.
conda_supplies() { [[ " $* " != *" lint "* && " $* " != *" slurm "* ]]; }

# Whether this build folder was configured with the conda environment.
is_conda_build() { grep -qsF "=$conda_env/" "$1/CMakeCache.txt"; }

# Installs environment.yml into the checkout, unless that was done before, and builds with it from here on.
use_conda() {
  local program packages stamp action=create
  mapfile -t packages < <(sed -n '/^dependencies:/,$ s/^ *- *\([^ #]*\).*/\1/p' "$root/environment.yml")
  stamp=$conda_env/installed-$(cksum <<<"$conda_env ${packages[*]}" | cut -d' ' -f1)
  if [[ ! -e $stamp ]]; then
    program=$(conda_program) || {
      say "This build needs conda, mamba or micromamba, and none is on the PATH."
      exit 1
    }
    say "Installing the packages of environment.yml into $conda_env, with $program"
    if [[ -e $conda_env/conda-meta/history ]]; then action=install; fi
    # The three programs agree on this form. They do not on how to read the file, or to leave out other channels.
    "$program" $action --yes --quiet --prefix "$conda_env" --override-channels --channel conda-forge \
      "${packages[@]}" >&2 </dev/null || {
      say "$program could not install them. On a cluster, try again on a node that reaches the network."
      exit 1
    }
    touch "$stamp"
  fi
  [[ :$PATH: == *":$conda_env/bin:"* ]] || PATH=$conda_env/bin:$PATH
  export TUNESCAN_CONDA=1 CC=$conda_env/bin/clang CXX=$conda_env/bin/clang++ CMAKE_PREFIX_PATH=$conda_env
}

# Whether apt-get can install without a question.
can_apt() { has_command apt-get && { [[ $(id -u) == 0 ]] || sudo -n true 2>/dev/null; }; }

apt_install() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  if [[ $(id -u) != 0 ]]; then apt=(sudo "${apt[@]}"); fi
  say "Installing $*"
  # One unreachable source fails the update, though the others may have all we need.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 </dev/null
}

need_packages() {
  local missing reason
  if conda_supplies "$@" && { [[ -n ${TUNESCAN_CONDA:-} ]] || is_conda_build "$build"; }; then
    use_conda
    return
  fi
  [[ -z ${TUNESCAN_SKIP_SETUP:-} ]] || return 0
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  local has_conda=false
  if conda_supplies "$@" && conda_program >/dev/null; then has_conda=true; fi
  if ! has_command apt-get; then
    reason="this machine has no apt-get"
  # Only a terminal can answer a password prompt, and who has conda is spared it.
  elif can_apt || { ! $has_conda && [[ -t 0 ]] && has_command sudo && sudo -v; }; then
    if apt_install "${missing[@]}"; then return; fi
    reason="apt-get could not install them"
  else
    reason="installing them needs rights that this account lacks"
  fi
  $has_conda || give_up "$reason" "${missing[@]}"
  say "Building with conda-forge's packages, since these are missing and $reason: ${missing[*]}"
  use_conda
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
  need_packages build test engine
  need_python -r tests/requirements.txt
}

# Takes the build folder and CMake's options. A new folder gets one translation unit for each stage, which
# builds several times faster. CMake's output is shown only if it fails.
configure() {
  local folder=$1 log first=()
  shift
  # CMake keeps the compiler and the libraries that it first found.
  if [[ -n ${TUNESCAN_CONDA:-} && -e $folder/CMakeCache.txt ]] && ! is_conda_build "$folder"; then
    rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles" "$folder/build.ninja" "$folder/Makefile"
  fi
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    first=(-DCMAKE_UNITY_BUILD=ON)
    # The machine's MPI was built for another compiler and C library.
    if [[ -n ${TUNESCAN_CONDA:-} && ! -e $conda_env/bin/mpicc ]]; then first+=(-DTUNESCAN_MPI=OFF); fi
    if has_command ninja; then first+=(-G Ninja); fi
  fi
  log=$(cmake -S "$root" -B "$folder" "${first[@]}" "$@" 2>&1) || {
    say "$log"
    exit 1
  }
}

is_configured() {
  [[ -e $1/build.ninja || -e $1/Makefile ]] && { [[ -z ${TUNESCAN_CONDA:-} ]] || is_conda_build "$1"; }
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
  for group in "$@"; do
    requirements | grep "^$group " >/dev/null || {
      say "usage: $0 [build] [test] [lint] [slurm] [python] [engine]"
      exit 2
    }
  done
  need_packages "${@:-build}"
fi
