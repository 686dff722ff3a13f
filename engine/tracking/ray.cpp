#include "engine/tracking/ray.hpp"

#include <algorithm>
#include <atomic>
#include <cfloat>
#include <future>

#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

RayComparison compare_along(const Tracker& tracker, const Ray& ray, int threads) {
  const auto orbit_at = [&](double radius) {
    Coordinates radii = ray.direction;
    for (double& each : radii) each *= radius;
    return tracker.orbit(radii, ray.turns, ray.tolerance);
  };
  RayComparison result{std::vector<Orbit>(ray.radii.size())};
  std::atomic<int> left = static_cast<int>(ray.radii.size());
  const auto work = [&] {  // from the last, as outer orbits take longest
    for (int i = --left; i >= 0; i = --left) result.orbits[i] = orbit_at(ray.radii[i]);
  };
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>(threads, ray.radii.size()))
    helpers.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();

  double first_miss = da::infinity;
  for (std::size_t i = 0; i < ray.radii.size(); ++i) {
    if (!result.orbits[i].agrees(ray.tolerance)) first_miss = std::min(first_miss, ray.radii[i]);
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
