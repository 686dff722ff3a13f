// The amplitude up to which a tune series holds, from its last terms.
#pragma once

#include <span>

namespace tunescan::engine {

// `sizes` are the absolute values of the coefficients of r^0, r^2, r^4, ... Gives the r at which the first
// term that they lack, extrapolated from them, reaches `tolerance`: infinite if they show no growth, NaN if
// there is only the constant.
double valid_radius(std::span<const double> sizes, double tolerance);

// A tune also needs its amplitude to be right. `sizes` are the largest coefficients of each degree of the
// inverse transform, and `slope` is the tune's coefficient of r^2. Gives the r at which the first degree that
// the transform lacks moves the tune by `tolerance`, or the radius by 0.1%.
double radius_of_transform(std::span<const double> sizes, double slope, double tolerance);

}  // namespace tunescan::engine
