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
  // A step is this share of the case's map. It is negative for a flow that runs backwards. The series must
  // outlive this and its orbits.
  CentreManifold(const CaseSeries& series, double step);

  // Without unstable directions, that is the orbit itself. `radius` is its size in normal coordinates, and
  // the transforms through `order` tell where the manifold is.
  TrueOrbit held_orbit(const OrbitFrom& orbit_from, const Coordinates& start, double radius, int order) const;
  // The steps that it takes for one of the orbit.
  double cost() const {
    return 1 + (directions_.empty() ? 0 : (directions_.size() + 1.0) * horizon_ / window_);
  }

 private:
  struct Direction {
    int coordinate;  // among the normal ones
    double rate;     // of its growth in a step
  };
  class Shooting;

  const CaseSeries& series_;
  std::vector<Direction> directions_;
  int window_ = 1;   // steps between two corrections
  int horizon_ = 1;  // steps that a correction looks ahead
};

}  // namespace tunescan::engine
