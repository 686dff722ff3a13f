// The Poincare return map of a Hamiltonian on one energy level.
#pragma once

#include "engine/dynamics/cases.hpp"

namespace tunescan::engine {

// The point of the section and the energy level that has these values in the other pairs, with all the
// system's variables. It lies on the branch that crosses as the guess does, and is NaN if there is none.
Map lift_to_section(const Evaluator& evaluate, const Map& reduced);

// The other pairs at the next crossing in the same direction, followed by the time that it takes.
Map return_map(const Evaluator& evaluate, const Map& reduced);

}  // namespace tunescan::engine
