// Orbits along one ray of amplitudes, and how far out the series agrees with them.
#pragma once

#include "engine/tracking/tracker.hpp"

namespace tunescan::engine {

struct Ray {
  Coordinates direction;  // each plane's r at a radius of 1
  std::vector<double> radii;
  std::optional<int> turns;
  double tolerance = 0;
};

struct RayComparison {
  std::vector<Orbit> orbits;  // one for each radius of the ray
  double agree_up_to = 0;     // the largest radius found at and below which all orbits agree
  bool limit_found = false;   // whether an orbit beyond that disagrees
};

RayComparison compare_along(const Tracker& tracker, const Ray& ray, int threads);

// The radius at which the first plane reaches its valid_radius. NaN if none has one.
double valid_radius_along(const CaseSeries& series, const Coordinates& direction);

}  // namespace tunescan::engine
