// Variables that count modulo 2 pi.
#pragma once

#include "engine/dynamics/dynamics.hpp"

namespace tunescan::engine {

// The multiple of 2 pi that is nearest to a change of an angle.
DoubleDouble whole_turns_in(DoubleDouble change);

// Which of the map's variables are angles.
std::vector<int> angles_of_map(const System& system);

// A point that has moved by whole turns is fixed only if the system is the same there. Where it is not, the
// variable is no angle, and the case gets `no_fixed_point`. `images` are those of the points.
void drop_false_returns(const Evaluator& evaluate, const Point& images, FixedPoints& found);

// The whole turns by which `step` moves each variable of the fixed point; 0 for those that are no angles.
// The step acts on the system's variables, of which the point has all.
Coordinates turns_in_step(const System& system, const Coordinates& point,
                          const std::function<bool(Coordinates&)>& step);

}  // namespace tunescan::engine
