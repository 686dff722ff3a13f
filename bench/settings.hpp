// The benchmark program's own flags.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kernels/simd_target.hpp"

namespace tunescan::bench {

struct Size {
  int variables = 0;
  int order = 0;
  friend bool operator==(const Size&, const Size&) = default;
};

struct Settings {
  std::vector<Size> shapes;  // if empty, those of the manual's tables
  bool grid = false;         // also time products on a whole grid of shapes
  int threads = 2;           // what is compared with one thread
  int cases = 2048;          // in each scan
  da::SimdTarget target = da::available_simd_targets().back();
  std::string gtpsa;  // shared libraries; empty to leave a peer out
  std::string dace;
  std::filesystem::path folder = ".";
};

void print_usage();
// Takes what Google Benchmark has left of the command line. Throws std::invalid_argument.
Settings parse_settings(int argc, char** argv);

}  // namespace tunescan::bench
