// Whether a map is expanded about its fixed point.
#pragma once

#include "tunescan/series.hpp"

namespace tunescan::detail {

// True if the point moves by rounding alone, or if the linear part at the true fixed point is the same within
// `tolerance`. Neither test depends on the units of the variables.
bool is_about_fixed_point(const Map& map, double tolerance);

}  // namespace tunescan::detail
