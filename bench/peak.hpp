// The most arithmetic that one core can do.
#pragma once

#include "kernels/simd_target.hpp"

namespace tunescan::bench {

// Flops a second in the fastest of many short bursts of multiply-adds that never leave the registers.
double measure_peak(da::SimdTarget target);

}  // namespace tunescan::bench
