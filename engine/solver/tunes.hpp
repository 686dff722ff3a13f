// The tunes of one time in each lane, with their errors, from whichever method did the lane.
#pragma once

#include "engine/accuracy/tune_errors.hpp"
#include "engine/solver/methods.hpp"

namespace tunescan::engine {

struct Tunes {
  AmplitudeSeries log_multiplier;
  TuneErrors errors;
  Lanes<DrivenResonance> resonances;
  AxisSizes inverse_sizes;
  Lanes<int> in_range_through = da::max_order;  // the order up to which all coefficients fit a double
};

// Takes the other's in these lanes.
void assign_lanes(Tunes& tunes, const Tunes& other, LaneMask lanes);

// From the batch's units to the system's own. `inverse_sizes` stay as they are.
Tunes in_own_units(const Tables& tables, Tunes tunes, const Units& units, double tolerance);

}  // namespace tunescan::engine
