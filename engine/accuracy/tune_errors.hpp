// The error of each tune coefficient, from the difference to its twin, and whether that meets the tolerance.
#pragma once

#include "engine/accuracy/term_scales.hpp"

namespace tunescan::engine {

struct TuneErrors {
  TermSizes absolute;                           // in radians
  std::vector<std::vector<da::LaneMask>> zero;  // [plane][term]: those that are zero on evidence
  da::Lanes<int> met_through = da::max_order;   // the order up to which all meet the tolerance
  da::Lanes<int> finite_through = da::max_order;
};

struct ErrorGoal {
  double tolerance;
  double storage;             // the relative rounding of a stored coefficient
  double coherent_roundings;  // as Dynamics gives them
};

// `time` turns the scales into angles: that of a flow on the field route, else 1.
TuneErrors estimate_errors(const Tables& tables, const AmplitudeSeries& log_multiplier,
                           const AmplitudeSeries& twin, const TermScales& scales,
                           const da::Lanes<da::DoubleDouble>& time, ErrorGoal goal,
                           const da::Algebra& algebra);

// Makes the errors of all terms but the linear tunes infinite.
void give_up_shifts(const Tables& tables, da::LaneMask lanes, TuneErrors& errors);

}  // namespace tunescan::engine
