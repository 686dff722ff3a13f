// The error of each tune coefficient, from the difference to its twin, and whether that meets the tolerance.
#pragma once

#include "engine/accuracy/class_sizes.hpp"
#include "engine/normal_form/tunes.hpp"

namespace tunescan::engine {

// How large the nonlinear terms are that add up to the tune's. It gives a scale to a coefficient that is
// zero. Terms that are themselves rounding, however large a small divisor has made them, count as nothing.
struct TermScales {
  // Each argument is followed by its difference to the twin's. `nonlinear` is the part before any step.
  TermScales(const Tables& tables, const da::ComplexMap& forcing, const da::ComplexMap& forcing_noise,
             const da::ComplexMap& nonlinear, const da::ComplexMap& nonlinear_noise);

  std::vector<ClassSizes> own;  // in each plane, among the monomials that scale as the term does
  ClassSizes overall;           // over all planes
  ClassSizes given;             // the same of `nonlinear`
  bool exact_input = true;      // if not, terms can be lost in their noise and still be real
};

struct TuneErrors {
  std::vector<std::vector<da::Lanes<double>>> absolute;  // [plane][term], in radians
  da::Lanes<int> met_through;                            // the order up to which all meet the tolerance
  da::Lanes<int> in_range_through;                       // and that up to which none underflows
  da::Lanes<int> finite_through = da::max_order;
};

struct ErrorGoal {
  double tolerance;
  double storage;  // the relative rounding of a stored coefficient
};

// `time` turns the scales into angles: that of a flow on the field route, else 1.
TuneErrors estimate_errors(const Tables& tables, const AmplitudeSeries& log_multiplier,
                           const AmplitudeSeries& twin, const TermScales& scales,
                           const da::Lanes<da::DoubleDouble>& time, ErrorGoal goal,
                           const da::Algebra& algebra);

}  // namespace tunescan::engine
