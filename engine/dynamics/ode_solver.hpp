// An integrator of points, which the tracker lends to a true orbit.
#pragma once

#include <functional>
#include <memory>

#include "engine/dynamics/point_equations.hpp"

namespace tunescan::engine {

// Both calls start at t = 0, and are false if the orbit meets a singularity or never arrives.
class OdeSolver {
 public:
  virtual ~OdeSolver() = default;
  virtual bool advance(Coordinates& state, double duration) = 0;
  // From a state on the section to its next crossing in the same direction. An angle may cross whole turns
  // away, and is then put back.
  virtual bool return_to(Coordinates& state, int variable, double value, bool is_angle) = 0;
};

// `sizes` are typical changes of each variable.
using MakeOdeSolver = std::function<std::shared_ptr<OdeSolver>(PointEquations field, Coordinates sizes)>;

}  // namespace tunescan::engine
