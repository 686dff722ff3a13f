// Compiles the kernels once for each SIMD target.
#include <algorithm>
#include <stdexcept>
#include <string>

#include "kernels/highway_targets.hpp"
#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/elementwise-inl.h"
#include "kernels/indexed-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

template <template <int> class Number>
Kernels kernels_for(int lanes) {
  const bool single = lanes == 1;
  return {&scale<Number>,
          &multiply_elements<Number>,
          &divide_elements<Number>,
          single ? &apply<Number, 1> : &apply<Number, batch_lanes>,
          single ? &combine<Number, 1> : &combine<Number, batch_lanes>,
          single ? &group_product<Number, 1> : &group_product<Number, batch_lanes>};
}

Kernels kernels(const Format& format) {
  return format.double_double ? kernels_for<Wide>(format.lanes) : kernels_for<Plain>(format.lanes);
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

Kernels select_kernels(const Format& format) {
  if (format.lanes != 1 && format.lanes != batch_lanes) {
    throw std::invalid_argument("series cannot have " + std::to_string(format.lanes) + " lanes");
  }
  if (std::ranges::count(available_simd_targets(), format.target) == 0) {
    throw std::invalid_argument("this processor cannot run " + std::string(name(format.target)));
  }
  return TUNESCAN_FOR_TARGET(format.target, kernels)(format);
}

}  // namespace tunescan::da
#endif
