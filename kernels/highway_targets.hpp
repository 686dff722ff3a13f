// Which of Highway's targets are compiled, and how they map to ours. Include it before any Highway header.
#pragma once

// The SVE targets are out because their vectors cannot sit in arrays.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#include <hwy/targets.h>

#include "kernels/simd_target.hpp"

// The address of `function` as compiled for `target`. Highway's own dispatch is a process-wide setting,
// whereas here each algebra has its target.
#define TUNESCAN_FOR_TARGET(target, function)                                 \
  ((target) == ::tunescan::da::SimdTarget::avx512 ? HWY_CHOOSE_AVX3(function) \
   : (target) == ::tunescan::da::SimdTarget::avx2 ? HWY_CHOOSE_AVX2(function) \
                                                  : &HWY_STATIC_DISPATCH(function))
