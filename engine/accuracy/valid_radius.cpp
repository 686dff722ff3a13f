#include "engine/accuracy/valid_radius.hpp"

#include <algorithm>

#include "engine/accuracy/thresholds.hpp"
#include "kernels/double_double.hpp"

namespace tunescan::engine {

double valid_radius(std::span<const double> sizes, double tolerance) {
  const int last = static_cast<int>(sizes.size()) - 1;
  if (last < 1) return da::not_a_number;
  // Coefficients may change sign or skip powers, so each end of the slope is the larger of two neighbours.
  const int high =
      last > 2 && sizes[last - 1] * sizes[last - 1] > threshold::dip * sizes[last] * sizes[last - 2]
          ? last - 1
          : last;
  if (sizes[high] == 0) return da::infinity;
  double growth = da::infinity;  // the logarithm of the ratio from one term to the next
  for (int low = std::max(high > 1 ? 1 : 0, high - threshold::slope_terms); low < high; ++low) {
    if (sizes[low] > 0) growth = std::min(growth, std::log(sizes[high] / sizes[low]) / (high - low));
  }
  // With no slope to go by, the last term itself stands for the error.
  if (!std::isfinite(growth)) return std::pow(tolerance / sizes[high], 0.5 / high);
  const double next = std::log(sizes[high]) + growth * (last + 1 - high);
  return std::exp((std::log(tolerance) - next) / (2 * (last + 1)));
}

double radius_of_transform(std::span<const double> sizes, double slope, double tolerance) {
  const int last = static_cast<int>(sizes.size()) - 1;
  const int high = last > 0 && sizes[last] == 0 ? last - 1 : last;  // a symmetry can leave only odd degrees
  if (high < 3 || !(sizes[high] > 0 && sizes[high - 2] > 0)) return da::infinity;
  const double next = std::log(sizes[high]) + std::log(sizes[high] / sizes[high - 2]) * (last + 1 - high) / 2;
  return std::exp(std::min((std::log(tolerance / (2 * slope)) - next) / (last + 2),
                           (std::log(threshold::radius_error) - next) / last));
}

}  // namespace tunescan::engine
