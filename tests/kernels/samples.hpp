// Seeded random series, and every format that this processor runs.
#pragma once

#include <doctest/doctest.h>

#include <random>

#include "kernels/coefficientwise.hpp"
#include "kernels/series.hpp"

namespace tunescan::da {

inline std::vector<Format> all_formats() {
  std::vector<Format> formats;
  for (const SimdTarget target : available_simd_targets()) {
    for (const int lanes : {1, batch_lanes}) {
      for (const bool double_double : {false, true}) formats.push_back({lanes, double_double, target});
    }
  }
  return formats;
}

inline std::string describe(const Algebra& algebra) {
  return std::to_string(algebra.variables()) + " variables, order " + std::to_string(algebra.order()) + ", " +
         std::to_string(algebra.lanes()) + (algebra.double_double() ? " wide lanes" : " lanes");
}

// Calls `check` with an algebra of that shape in each format.
template <class Check>
void in_all_formats(int variables, int order, const Check& check) {
  const auto shape = std::make_shared<Shape>(variables, order);
  for (const Format& format : all_formats()) {
    const Algebra algebra(shape, format);
    INFO(std::string(name(format.target)), ": ", describe(algebra));
    check(algebra);
  }
}

// Each lane has its own coefficients, of up to `size`. A lane's values do not depend on the number of lanes.
inline Series random_series(const Algebra& algebra, unsigned seed, Degrees degrees = {}, double size = 1) {
  Series series(algebra);
  series.cover(degrees);
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    std::mt19937_64 generator(seed * batch_lanes + lane);
    std::uniform_real_distribution<double> uniform(-size, size);
    for (std::size_t i = series.first(); i < series.end(); ++i)
      series.set(i, lane, DoubleDouble(uniform(generator)) / 3 * 3.000001);
  }
  return series;
}

// The largest coefficient of the difference in any lane, in rounding errors of 1. NaN if one is not finite.
template <class T>
double roundings_between(const View<T>& a, const View<T>& b) {
  const Lanes<double> sizes = largest_coefficient<T>(a - b);
  double largest = 0;
  for (int lane = 0; lane < a.algebra().lanes(); ++lane) {
    if (std::isnan(sizes[lane])) return not_a_number;
    largest = std::max(largest, sizes[lane]);
  }
  return largest / a.algebra().epsilon();
}

}  // namespace tunescan::da
