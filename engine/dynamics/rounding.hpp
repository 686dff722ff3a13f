// Each case is computed twice. Its twin rounds differently, and their difference estimates the error.
#pragma once

#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {

struct Rounding {
  bool twin = false;

  // `seed` tells apart the places that call this.
  template <class T>
  void disturb(da::BasicSeries<T>& series, std::uint64_t seed) const {
    constexpr double roundings = 2;  // the least that always moves a double
    if (twin) da::perturb(series, roundings, seed);
  }
  template <class T>
  void disturb(da::BasicMap<T>& map, std::uint64_t seed) const {
    for (std::size_t i = 0; i < map.size(); ++i) disturb(map[i], (seed << 32U) + i);
  }
};

}  // namespace tunescan::engine
