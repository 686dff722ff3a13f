// Fixed points of maps, and equilibria of flows.
#pragma once

#include "engine/dynamics/dynamics.hpp"

namespace tunescan::engine {

// By Newton's method from `trial`. The evaluator's algebra should be double-double and of order 1.
FixedPoints find_fixed_points(const Evaluator& evaluate, Point trial);

// How the fixed point moves with the knobs, by the paper's map inversion. `expansion` has no constant part.
Map fixed_point_series(const Map& expansion, bool is_field);

}  // namespace tunescan::engine
