// One axis of the grid. A range takes no memory for its values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

struct Axis {
  std::string name;
  std::uint64_t size = 0;
  std::vector<da::DoubleDouble> listed;  // empty for a range
  da::DoubleDouble first;
  da::DoubleDouble last;
  bool logarithmic = false;

  da::DoubleDouble operator[](std::uint64_t index) const;
};

}  // namespace tunescan::engine
