#include "engine/tracking/slow_beat.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "engine/tracking/birkhoff.hpp"
#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

bool has_slow_beat(const Coordinates& tunes, double steps, bool of_map) {
  std::vector<std::pair<int, double>> sums{{0, 0.0}};  // the order and value of each, over the planes so far
  for (const double tune : tunes) {
    for (std::size_t i = 0, known = sums.size(); i < known; ++i) {
      const auto [order, value] = sums[i];
      for (int multiple = 1; order + multiple <= threshold::highest_beat_order; ++multiple) {
        for (const int sign : {-1, 1}) sums.emplace_back(order + multiple, value + sign * multiple * tune);
      }
    }
  }
  return std::ranges::any_of(sums, [&](const std::pair<int, double>& sum) {
    const double beat = of_map ? std::remainder(sum.second, 1) : sum.second;
    return sum.first > 0 && std::abs(beat) * steps < threshold::fewest_beats;
  });
}

double amplitude_drift(std::span<const double> squares) {
  const std::size_t half = squares.size() / 2;
  const double change =
      std::sqrt(birkhoff_average(squares.last(half))) - std::sqrt(birkhoff_average(squares.first(half)));
  return std::abs(change) / static_cast<double>(half);
}

}  // namespace tunescan::engine
