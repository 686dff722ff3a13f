// Gauss-Legendre collocation on the interval from 0 to 1, in double-double.
#pragma once

#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

// All weights apply to a function's values at the nodes.
struct GaussRule {
  using Weights = std::vector<da::DoubleDouble>;

  explicit GaussRule(int size);

  Weights nodes;
  std::vector<Weights> legendre;  // for each Legendre coefficient; the first is the whole integral
  std::vector<Weights> partial;   // for the integral up to each node
};

}  // namespace tunescan::engine
