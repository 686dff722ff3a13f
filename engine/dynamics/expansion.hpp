// The Taylor expansion of any kind of system about a point.
#pragma once

#include "engine/dynamics/cases.hpp"

namespace tunescan::engine {

struct TaylorMap {
  Map map;  // in displacements from the point, constant part included; for a flow, its field
  Lanes<DoubleDouble> return_time;  // of a section
};

// A table is already expanded, and ignores the point.
TaylorMap expand(const Evaluator& evaluate, const Point& point);

}  // namespace tunescan::engine
