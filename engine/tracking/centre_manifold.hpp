// Keeps an orbit beside a saddle from running away. Any error grows along the unstable directions, so now and
// then the orbit is moved along them, by the hair that makes it stay for some time to come.
#pragma once

#include <functional>
#include <vector>

#include "engine/dynamics/dynamics.hpp"
#include "engine/tracking/case_series.hpp"

namespace tunescan::engine {

using OrbitFrom = std::function<TrueOrbit(const Coordinates& displacement)>;

class CentreManifold {
 public:
  // A step is this share of the case's map. It is negative for a flow that runs backwards.
  CentreManifold(const CaseSeries& series, double step);

  // Without unstable directions, that is the orbit itself. `radius` is its size in normal coordinates, and
  // the transform through `order` tells how far a point is from the manifold.
  TrueOrbit held_orbit(const OrbitFrom& orbit_from, const Coordinates& start, double radius, int order) const;

 private:
  struct Direction {
    Coordinates displacement;  // for a unit of its normal coordinate
    double rate;               // of its growth in a step
  };
  class Shooting;

  std::vector<Direction> directions_;
  MapTable coordinates_;  // the normal coordinate of each
  int window_ = 1;        // steps between two corrections
  int horizon_ = 1;       // steps that a correction looks ahead
};

}  // namespace tunescan::engine
