// The product of two whole single series of the smallest shapes, as straight code. There the other kernels
// spend more on degrees and tables than on the arithmetic.
#include <array>
#include <utility>

#include "kernels/highway_targets.hpp"
#include "kernels/product/job.hpp"
#include "kernels/product/unrolled_pairs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/unrolled.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vector_number-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

#if HWY_TARGET <= HWY_AVX2

template <int Variables, int Order>
void unrolled_real(const double* HWY_RESTRICT a, const double* /*a_imaginary*/, const double* HWY_RESTRICT b,
                   const double* /*b_imaginary*/, double* HWY_RESTRICT out, double* /*out_imaginary*/) {
  using Number = Plain<1>;
  static constexpr auto pairs = pairs_by_result<Variables, Order>();
  Number sum = Number::zero();
#pragma GCC unroll 512
  for (const ListedPair& pair : pairs) {
    sum.add_product(Number::load(a + pair.a, 0), Number::load(b + pair.b, 0));
    if (pair.last) std::exchange(sum, Number::zero()).store(out + pair.result, 0);
  }
}

// The four real products of a pair are one vector.
template <int Variables, int Order>
void unrolled_complex(const double* a, const double* a_imaginary, const double* b, const double* b_imaginary,
                      double* out, double* out_imaginary) {
  static constexpr auto pairs = pairs_by_result<Variables, Order>();
  const hn::FixedTag<double, 4> tag;
  const hn::Half<decltype(tag)> half;
  const auto signs = hn::OddEven(hn::Set(half, 1), hn::Set(half, -1));
  hn::Vec<decltype(tag)> left[pairs.back().result + 1];
  hn::Vec<decltype(tag)> right[pairs.back().result + 1];
  for (int i = 0; i <= pairs.back().result; ++i) {
    left[i] = hn::OddEven(hn::Set(tag, a_imaginary[i]), hn::Set(tag, a[i]));
    right[i] = hn::ConcatUpperLower(tag, hn::Set(tag, b_imaginary[i]), hn::Set(tag, b[i]));
  }
  auto sum = hn::Zero(tag);
#pragma GCC unroll 512
  for (const ListedPair& pair : pairs) {
    sum = hn::MulAdd(left[pair.a], right[pair.b], sum);
    if (!pair.last) continue;
    const auto parts =
        hn::MulAdd(hn::Reverse2(half, hn::UpperHalf(half, sum)), signs, hn::LowerHalf(half, sum));
    out[pair.result] = hn::GetLane(parts);
    out_imaginary[pair.result] = hn::GetLane(hn::Reverse2(half, parts));
    sum = hn::Zero(tag);
  }
}

template <std::size_t Index = 0>
UnrolledRoutine find_unrolled(int variables, int order, bool complex) {
  if constexpr (Index == unrolled_shapes.size()) {
    return nullptr;
  } else {
    constexpr int own_variables = unrolled_shapes[Index].variables;
    constexpr int own_order = unrolled_shapes[Index].order;
    if (variables != own_variables || order != own_order)
      return find_unrolled<Index + 1>(variables, order, complex);
    return complex ? &unrolled_complex<own_variables, own_order> : &unrolled_real<own_variables, own_order>;
  }
}

UnrolledRoutine unrolled_routine(int variables, int order, bool complex) {
  return find_unrolled(variables, order, complex);
}
#else
// The portable code is kept small.
UnrolledRoutine unrolled_routine(int /*variables*/, int /*order*/, bool /*complex*/) { return nullptr; }
#endif

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

UnrolledSource unrolled_routines(const Format& format) {
  if (format.lanes > 1 || format.double_double) return nullptr;
  return TUNESCAN_FOR_TARGET(format.target, unrolled_routine);
}

}  // namespace tunescan::da
#endif
