// Powers of two in which a case is computed, so that its series neither overflow nor underflow in any units.
// Changing them is exact, and changes no bit of a result that was in range.
#pragma once

#include <vector>

#include "kernels/series.hpp"

namespace tunescan::engine {

// Of two, for each variable.
using Exponents = std::vector<da::Lanes<int>>;

struct Units {
  explicit Units(int series_variables) : variables(series_variables) {}

  bool any() const;
  // For each normal coordinate, then each knob.
  Exponents normal(int components) const;

  Exponents variables;       // the displacements, then the knobs
  da::Lanes<int> amplitude;  // every normal coordinate
};

Exponents negated(Exponents exponents);

// The map for variables that are in the units `inputs`, with its components in the units `outputs`.
da::Map rescaled(da::Map map, const Exponents& inputs, const Exponents& outputs);

}  // namespace tunescan::engine
