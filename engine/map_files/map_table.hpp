// A map as a list of terms, which is how other codes write one.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

inline int total_degree(const std::vector<std::uint8_t>& powers) {
  return std::accumulate(powers.begin(), powers.end(), 0);
}

struct MapTerm {
  std::vector<std::uint8_t> powers;  // one for each of the table's variables
  da::DoubleDouble value;
  double uncertainty = 0;  // half a unit of the last printed digit
};

struct MapTable {
  int variables = 0;  // parameters included
  int order = 0;
  std::vector<std::vector<MapTerm>> components;
  std::vector<MapTerm> change_of_time;  // in one turn, if a study needs it
};

}  // namespace tunescan::engine
