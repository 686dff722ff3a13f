// Moves points with the system itself, in plain doubles. No series is involved, so it can check them.
#pragma once

#include <functional>

#include "engine/dynamics/cases.hpp"
#include "engine/tracking/polynomial.hpp"

namespace tunescan::engine {

class TrueSystem {
 public:
  TrueSystem(const Model& model, const std::vector<DoubleDouble>& parameters, Coordinates fixed_point);

  // Takes the displacement after each step, and tells whether to go on.
  using Visitor = std::function<bool(const Coordinates&)>;
  // A step is one turn of the map, or `flow_time` of an autonomous flow. `sizes` are typical displacements of
  // the orbit, which set the integrator's tolerance. False if the orbit is lost before the visitor ends it.
  bool follow(const Coordinates& displacement, const Coordinates& sizes, double flow_time,
              const Visitor& visit) const;

 private:
  // From the variables of the map to all of the system's.
  Coordinates lifted(const Coordinates& point) const;

  const Model& model_;
  Cases cases_;
  Coordinates fixed_point_;
};

}  // namespace tunescan::engine
