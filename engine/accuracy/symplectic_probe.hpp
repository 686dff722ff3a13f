// Whether a field or map in formulas is symplectic, at the cost of a few series in one variable.
//
// The derivative must keep the symplectic product of any two vectors at any point. That is an identity of
// series, so it is tested for arbitrary vectors along arbitrary lines through the fixed point, degree by
// degree.
#pragma once

#include "engine/accuracy/checks.hpp"
#include "engine/linear/linearisation.hpp"

namespace tunescan::engine {

// Entry d is the largest error that the degrees through d determine, relative to the absolute values of its
// terms. The evaluator's algebra has one variable, in double-double, and an order one below the last entry.
// `linear` is in its units.
ByDegree symplectic_defect_along_lines(const Evaluator& evaluate, const Linearisation& linear);

}  // namespace tunescan::engine
