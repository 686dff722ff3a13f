// The Taylor expansion of any kind of system about a point.
#pragma once

#include "engine/dynamics/cases.hpp"

namespace tunescan::engine {

struct Expansion {
  Map map;                  // in displacements from the point, constant part included; for a flow, its field
  Lanes<Real> return_time;  // of a section
};

// A table is already expanded, and ignores the point.
Expansion expand(const Evaluator& evaluate, const Point& point);

}  // namespace tunescan::engine
