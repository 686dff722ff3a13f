// Which of Highway's targets are compiled, and how they map to ours. Include it before any Highway header.
#pragma once

#if defined(__x86_64__)
// Exactly three, whatever -march says and whatever targets a later Highway adds, so that each of our names
// stands for the same arithmetic in every build.
#define HWY_BASELINE_TARGETS HWY_SCALAR
#define HWY_BROKEN_EMU128 1  // or Highway would take it in place of HWY_SCALAR
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | HWY_AVX2 | HWY_AVX3))
#else
// Only the baseline is used. It cannot be SVE or RVV, whose vectors cannot sit in arrays.
#define HWY_COMPILE_ONLY_STATIC
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif

#include <hwy/targets.h>

#include "kernels/simd_target.hpp"

// The address of `function` as compiled for `target`. Highway's own dispatch is a process-wide setting,
// whereas here each algebra has its target.
#define TUNESCAN_FOR_TARGET(target, function)                                 \
  ((target) == ::tunescan::da::SimdTarget::avx512 ? HWY_CHOOSE_AVX3(function) \
   : (target) == ::tunescan::da::SimdTarget::avx2 ? HWY_CHOOSE_AVX2(function) \
                                                  : &HWY_STATIC_DISPATCH(function))
