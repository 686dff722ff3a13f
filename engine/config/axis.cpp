#include "engine/config/axis.hpp"

#include <algorithm>

namespace tunescan::engine {
namespace {

using da::DoubleDouble;

// Rounding must not keep a range from values such as 0 and 1, at which a system may change its nature.
DoubleDouble snapped(DoubleDouble value, double scale) {
  const double reach = 1e-30 * scale;
  if (std::abs(value.hi) <= reach) return 0;
  return std::abs(value.lo) <= reach ? DoubleDouble(value.hi) : value;
}

}  // namespace

DoubleDouble Axis::operator[](std::uint64_t index) const {
  if (!listed.empty()) return listed[index];
  if (index == 0) return first;
  if (index + 1 == size) return last;
  const auto intervals = static_cast<double>(size - 1);
  const DoubleDouble share = DoubleDouble(static_cast<double>(index)) / intervals;
  const DoubleDouble rest = DoubleDouble(static_cast<double>(size - 1 - index)) / intervals;
  if (!logarithmic) {
    return snapped(first * rest + last * share, std::max(std::abs(first.hi), std::abs(last.hi)));
  }
  const DoubleDouble from = log(abs(first));
  const DoubleDouble to = log(abs(last));
  const DoubleDouble magnitude = exp(from * rest + to * share);
  // The exponential turns the absolute error of the logarithms into a relative one.
  const double scale = magnitude.hi * std::max({1.0, std::abs(from.hi), std::abs(to.hi)});
  return snapped(first.hi < 0 ? -magnitude : magnitude, scale);
}

}  // namespace tunescan::engine
