// A range of degrees.
#pragma once

#include "kernels/monomials.hpp"

namespace tunescan::da {

// Both ends included; empty if low > high.
struct Degrees {
  int low = 0;
  int high = max_order;

  bool empty() const { return low > high; }
  bool contains(int degree) const { return low <= degree && degree <= high; }
  // The next degree at which contains() may change.
  int next_change(int degree) const { return degree < low ? low : degree <= high ? high + 1 : max_order + 1; }
  friend bool operator==(Degrees, Degrees) = default;
  friend Degrees operator&(Degrees a, Degrees b) {
    return {a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
  }
};

inline constexpr Degrees no_degrees{1, 0};
inline constexpr Degrees from_degree(int low) { return {low, max_order}; }
inline constexpr Degrees up_to_degree(int high) { return {0, high}; }
inline constexpr Degrees only_degree(int degree) { return {degree, degree}; }

}  // namespace tunescan::da
