// Each case is computed twice. Its twin rounds differently, and their difference estimates the error.
#pragma once

#include "engine/dynamics/thresholds.hpp"
#include "engine/expression/scalars.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {

inline da::DoubleDouble disturbed(da::DoubleDouble value, double epsilon, std::uint64_t seed) {
  return value + rounding_change(value, epsilon, seed);
}

struct Rounding {
  bool twin = false;
  // Tells the search for a fixed point that the case's series will be in doubles, so that it may use them
  // too.
  bool in_doubles = false;

  // `seed` tells apart the places that call this.
  template <class T>
  void disturb(da::BasicSeries<T>& series, std::uint64_t seed) const {
    disturb_sum<T>(series, series, seed);
  }
  // What is left of terms that cancel is a few of their last bits, which the twin may share by chance.
  template <class T>
  void disturb_sum(da::BasicSeries<T>& sum, const da::View<T>& term, std::uint64_t seed) const {
    if (twin) da::perturb(sum, term, twin_roundings, seed);
  }
  template <class T>
  void disturb(da::BasicMap<T>& map, std::uint64_t seed) const {
    for (std::size_t i = 0; i < map.size(); ++i) disturb(map[i], (seed << 32U) + i);
  }
};

}  // namespace tunescan::engine
