# What the scripts install, without root, where they cannot use apt-get. They read one package from each line.
name: tunescan
channels:
  - conda-forge
  - nodefaults
dependencies:
  - clangxx
  - gcc  # for quadmath.h, which Clang lacks
  - cmake>=3.22
  - ninja
  - tbb-devel
  - hdf5>=1.10.7
  - fmt
  - spdlog>=1.12  # older ones bring a second fmt
  - tomlplusplus>=3.3
  - cli11
  - eigen>=3.4
  - libhwy>=1.0
  - nlohmann_json
  - libboost-devel
  # For the tests
  - compiler-rt
  - doctest
  - benchmark
  - python=3.12
