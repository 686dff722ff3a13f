// The error of each tune coefficient, from the difference to its twin, and whether that meets the tolerance.
#pragma once

#include "engine/normal_form/advance.hpp"
#include "engine/normal_form/class_sizes.hpp"

namespace tunescan::engine {

// How large the nonlinear terms are that add up to the tune's. It gives a scale to a coefficient that is
// zero.
struct TermScales {
  // `given` and `given_twin` are the nonlinear parts before any step.
  TermScales(const Tables& tables, const NormalForm& form, const da::ComplexMap& given,
             const da::ComplexMap& given_twin);

  std::vector<ClassSizes> own;    // in each plane, among the monomials that scale as the term does
  ClassSizes overall;             // over all planes
  da::Lanes<int> linear_through;  // the degree up to which the nonlinear part without knobs is only noise
};

struct TuneErrors {
  std::vector<std::vector<da::Lanes<double>>> absolute;  // [plane][term], in radians
  da::Lanes<int> met_through;                            // the order up to which all meet the tolerance
};

struct ErrorGoal {
  double tolerance;
  double storage;  // the relative rounding of a stored coefficient
};

// `time` turns the scales into angles: that of a flow on the field route, else 1.
TuneErrors estimate_errors(const Tables& tables, const Advance& advance, const Advance& twin,
                           const TermScales& scales, const da::Lanes<da::Real>& time, ErrorGoal goal,
                           int lanes);

}  // namespace tunescan::engine
