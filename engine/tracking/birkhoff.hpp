// The weighted Birkhoff average. Along a regular orbit it converges faster than any power of the length.
#pragma once

#include <cmath>
#include <span>

namespace tunescan::engine {

inline double birkhoff_average(std::span<const double> values) {
  double sum = 0;
  double weights = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double place = (static_cast<double>(i) + 0.5) / static_cast<double>(values.size());
    const double weight = std::exp(-1 / (place * (1 - place)));
    sum += weight * values[i];
    weights += weight;
  }
  return sum / weights;
}

}  // namespace tunescan::engine
