#include "engine/tracking/ray.hpp"

#include <algorithm>
#include <cfloat>

#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

RayComparison compare_along(const Tracker& tracker, const Ray& ray) {
  const auto orbit_at = [&](double radius) {
    Coordinates radii = ray.direction;
    for (double& each : radii) each *= radius;
    return tracker.orbit(radii, ray.turns, ray.tolerance);
  };
  RayComparison result;
  double first_miss = da::infinity;
  for (const double radius : ray.radii) {
    if (!result.orbits.emplace_back(orbit_at(radius)).agrees(ray.tolerance))
      first_miss = std::min(first_miss, radius);
  }
  for (const double radius : ray.radii) {
    if (radius < first_miss) result.agree_up_to = std::max(result.agree_up_to, radius);
  }
  result.limit_found = std::isfinite(first_miss);
  for (int cut = 0; cut < threshold::most_bisections && result.limit_found &&
                    result.agree_up_to < threshold::limit_found_within * first_miss;
       ++cut) {
    const double middle = (result.agree_up_to + first_miss) / 2;
    (orbit_at(middle).agrees(ray.tolerance) ? result.agree_up_to : first_miss) = middle;
  }
  return result;
}

double valid_radius_along(const CaseSeries& series, const Coordinates& direction) {
  double radius = da::not_a_number;
  for (std::size_t plane = 0; plane < direction.size(); ++plane) {
    const double own = series.valid_radius[plane];
    if (direction[plane] != 0 && own < DBL_MAX) radius = std::fmin(radius, own / direction[plane]);
  }
  return radius;
}

}  // namespace tunescan::engine
