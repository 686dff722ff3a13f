// An integrator for series, with error control in each component and degree. It takes Taylor steps, which
// leave the degrees above the first to collocation where that is cheaper.
#pragma once

#include <functional>
#include <optional>

#include "engine/dynamics/taylor.hpp"

namespace tunescan::engine {

// A step that one lane is about to take.
struct Step {
  const TaylorTerms& terms;
  int lane;
  DoubleDouble elapsed;  // before the step
  DoubleDouble unit;     // of the time in `terms`
  double length;         // in units
};

// The time in units at which the lane arrives, if that is within the step.
using Arrival = std::function<std::optional<DoubleDouble>(const Step&)>;

struct OrbitEnd {
  Map state;                 // NaN in a lane that met a singularity or never arrived
  Lanes<DoubleDouble> unit;  // about the size of the last step
};

// Follows the model's rates from `state`, which has the variables and then t. Each lane takes its own steps.
OrbitEnd integrate(const Evaluator& evaluate, Map state, const Arrival& arrival, int most_steps);

// At most how many series an integration holds at once.
double series_in_integration(const Model& model, int order);

}  // namespace tunescan::engine
