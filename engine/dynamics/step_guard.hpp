// Keeps a step from passing over a pulse or a singular point. From afar, a Gaussian or a steep tanh leaves no
// trace in the Taylor series of the solution, but its argument shows that it is coming.
#pragma once

#include "engine/dynamics/taylor.hpp"

namespace tunescan::engine {

// At most `longest`: a step in which no function's argument moves by more than that function allows.
double guarded_length(const Model& model, const NodeTerms& nodes, int lane, double longest);

}  // namespace tunescan::engine
