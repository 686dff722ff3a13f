// A point in plain doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace tunescan::engine {

using Coordinates = std::vector<double>;

inline Coordinates sum_of(Coordinates a, const Coordinates& b) {
  std::ranges::transform(a, b, a.begin(), std::plus());
  return a;
}

inline Coordinates difference_of(Coordinates a, const Coordinates& b) {
  std::ranges::transform(a, b, a.begin(), std::minus());
  return a;
}

inline bool all_finite(const Coordinates& point) {
  return std::ranges::all_of(point, [](double x) { return std::isfinite(x); });
}

}  // namespace tunescan::engine
