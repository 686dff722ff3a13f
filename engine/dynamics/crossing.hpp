// Where an orbit rises through a section, within one step of an integrator.
#pragma once

#include <cfloat>
#include <cmath>
#include <numbers>
#include <optional>

#include "engine/dynamics/thresholds.hpp"

namespace tunescan::engine {

// Where `rising` stops being negative, between a time at which it is and one at which it is not.
template <class Function>
double bisected(const Function& rising, double below, double above) {
  for (int halving = 0; halving < DBL_MANT_DIG - 1; ++halving) {
    const double middle = (below + above) / 2;
    (rising(middle) < 0 ? below : above) = middle;
  }
  return above;
}

// The first time from 0 to `length` at which `height` stops being negative. `slope` is its derivative, which
// changes sign at most once between two samples. The height of an angle may reach any multiple of 2 pi.
template <class Height, class Slope>
std::optional<double> first_rise(const Height& height, const Slope& slope, double length, int samples,
                                 bool is_angle) {
  constexpr double turn = 2 * std::numbers::pi;
  double slope_below = slope(0.0);
  for (int i = 0; i <= samples; ++i) {  // one beyond the end, so that no crossing hides between two steps
    double below = length * i / samples;
    double above = length * (i + (i < samples ? 1 : threshold::step_overreach)) / samples;
    const double slope_above = slope(above);
    // An orbit that grazes the section is beyond it only briefly, around a turning point.
    if (slope_below < 0 && slope_above >= 0) {
      const double trough = bisected(slope, below, above);
      if (is_angle || height(trough) < 0) below = trough;
    } else if (slope_below > 0 && slope_above <= 0) {
      above = bisected([&](double time) { return -slope(time); }, below, above);
    }
    const double level = is_angle ? turn * (std::floor(height(below) / turn) + 1) : 0;
    const auto beyond = [&](double time) { return height(time) - level; };
    if (beyond(below) < 0 && beyond(above) >= 0) return bisected(beyond, below, above);
    slope_below = slope_above;
  }
  return std::nullopt;
}

}  // namespace tunescan::engine
