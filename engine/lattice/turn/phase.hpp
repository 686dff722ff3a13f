// Points and matrices in all six coordinates.
#pragma once

#include <array>

#include "engine/lattice/numbers/scalar.hpp"
#include "engine/lattice/thresholds.hpp"

namespace tunescan::engine::lattice {

// x, px, y, py, t, pt.
using Phase = std::array<DoubleDouble, 6>;
inline constexpr int time_index = 4;

template <class Real>
using Transfer = std::array<std::array<Real, 6>, 6>;

// The largest difference in the first `components` coordinates, each in units of its threshold::reach.
inline double distance(const Phase& a, const Phase& b, int components) {
  double largest = 0;
  for (int c = 0; c < components; ++c) grow(largest, size_of(a[c] - b[c]) / threshold::reach[c]);
  return largest;
}

// From `origin` to `point` in all but t, on which only cavities and matrices depend.
inline Phase timeless_shift(const Phase& origin, const Phase& point) {
  Phase shift;
  for (int c = 0; c < 6; ++c) shift[c] = c == time_index ? 0 : point[c] - origin[c];
  return shift;
}

inline double length_of(const Phase& shift) {
  double largest = 0;
  for (int c = 0; c < 6; ++c) grow(largest, size_of(shift[c]) / threshold::reach[c]);
  return largest;
}

}  // namespace tunescan::engine::lattice
