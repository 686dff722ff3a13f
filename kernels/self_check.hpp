// A target is chosen by what the processor says of itself, so its code may never have run with this compiler
// on this processor. Before it is used, it has to get some small products right.
#pragma once

#include <functional>
#include <iosfwd>
#include <vector>

#include "kernels/product/job.hpp"

namespace tunescan::da {

using RoutineSource = std::function<ProductRoutines(ProductMethod, const Format&)>;

// Drops the strongest of `targets` until one agrees with the reference kernel, with a warning for each that
// does not. Throws std::runtime_error if none is left.
std::vector<SimdTarget> checked_targets(std::vector<SimdTarget> targets, const RoutineSource& routines,
                                        std::ostream& warnings);

}  // namespace tunescan::da
