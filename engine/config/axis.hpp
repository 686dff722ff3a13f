// One axis of the grid. A range takes no memory for its values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/real.hpp"

namespace tunescan::engine {

struct Axis {
  std::string name;
  std::uint64_t size = 0;
  std::vector<da::Real> listed;  // empty for a range
  da::Real first;
  da::Real last;
  bool logarithmic = false;

  da::Real operator[](std::uint64_t index) const;
};

}  // namespace tunescan::engine
