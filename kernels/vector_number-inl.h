// A SIMD vector of doubles or of double-doubles, behind one interface, so that each kernel is written once.
#if defined(TUNESCAN_VECTOR_NUMBER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_VECTOR_NUMBER_INL_H
#undef TUNESCAN_VECTOR_NUMBER_INL_H
#else
#define TUNESCAN_VECTOR_NUMBER_INL_H
#endif

#include <hwy/highway.h>

#include <cstddef>

#include "kernels/simd_target.hpp"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr SimdTarget this_target = HWY_TARGET <= HWY_AVX3   ? SimdTarget::avx512
                                   : HWY_TARGET == HWY_AVX2 ? SimdTarget::avx2
                                                            : SimdTarget::portable;

// `lane` should be a constant.
template <class Tag>
HWY_INLINE hn::Vec<hn::CappedTag<double, 1>> lane_of(Tag /*tag*/, hn::Vec<Tag> vector,
                                                     [[maybe_unused]] int lane) {
#if HWY_TARGET == HWY_SCALAR
  return vector;
#else
  constexpr int half = hn::MaxLanes(Tag()) / 2;
  if constexpr (half == 0) {
    return vector;
  } else {
    const hn::Half<Tag> halves;
    return lane_of(halves, lane < half ? hn::LowerHalf(halves, vector) : hn::UpperHalf(halves, vector),
                   lane % half);
  }
#endif
}

// `low` is the distance from a high word to its low word.
template <int MaxWidth>
struct Plain {
  using Tag = hn::CappedTag<double, MaxWidth>;
  static constexpr int width = hn::MaxLanes(Tag());
  static constexpr int registers = 1;
  hn::Vec<Tag> value;

  static HWY_INLINE Plain zero() { return {hn::Zero(Tag())}; }
  static HWY_INLINE Plain broadcast(double high, double /*low*/) { return {hn::Set(Tag(), high)}; }
  static HWY_INLINE Plain load(const double* p, std::ptrdiff_t /*low*/) { return {hn::LoadU(Tag(), p)}; }
  static HWY_INLINE Plain load(hn::Mask<Tag> mask, const double* p, std::ptrdiff_t /*low*/) {
    return {hn::MaskedLoad(mask, Tag(), p)};
  }
  HWY_INLINE void store(double* p, std::ptrdiff_t /*low*/) const { hn::StoreU(value, Tag(), p); }
  HWY_INLINE void store_running(double* p, std::ptrdiff_t low) const { store(p, low); }
  HWY_INLINE void store(hn::Mask<Tag> mask, double* p, std::ptrdiff_t /*low*/) const {
    hn::BlendedStore(value, mask, Tag(), p);
  }
  HWY_INLINE Plain<1> lane(int index) const { return {lane_of(Tag(), value, index)}; }
  HWY_INLINE void negate() { value = hn::Neg(value); }
  // By a power of two, of either sign. A zero comes out positive, as if no product had been added to it.
  HWY_INLINE void rescale(double factor) {
    value = hn::MulAdd(value, hn::Set(Tag(), factor), hn::Zero(Tag()));
  }
  HWY_INLINE void add(Plain other) { value = hn::Add(value, other.value); }
  HWY_INLINE void add_product(Plain a, Plain b) { value = hn::MulAdd(a.value, b.value, value); }
  static HWY_INLINE Plain product(Plain a, Plain b) { return {hn::Mul(a.value, b.value)}; }
  static HWY_INLINE Plain quotient(Plain a, Plain b) { return {hn::Div(a.value, b.value)}; }
};

// A running sum gathers its rounding errors in `lo`, and is normalised once, when it is stored.
template <int MaxWidth>
struct Wide {
  using Tag = hn::CappedTag<double, MaxWidth>;
  using Vec = hn::Vec<Tag>;
  static constexpr int width = hn::MaxLanes(Tag());
  static constexpr int registers = 2;
  Vec hi;
  Vec lo;

  static HWY_INLINE Wide zero() { return {hn::Zero(Tag()), hn::Zero(Tag())}; }
  static HWY_INLINE Wide broadcast(double high, double low) {
    return {hn::Set(Tag(), high), hn::Set(Tag(), low)};
  }
  static HWY_INLINE Wide load(const double* p, std::ptrdiff_t low) {
    return {hn::LoadU(Tag(), p), hn::LoadU(Tag(), p + low)};
  }
  static HWY_INLINE Wide load(hn::Mask<Tag> mask, const double* p, std::ptrdiff_t low) {
    return {hn::MaskedLoad(mask, Tag(), p), hn::MaskedLoad(mask, Tag(), p + low)};
  }
  HWY_INLINE void store(double* p, std::ptrdiff_t low) const {
    const Wide normal = exact_sum(hi, lo);
    hn::StoreU(normal.hi, Tag(), p);
    hn::StoreU(normal.lo, Tag(), p + low);
  }
  HWY_INLINE void store_running(double* p, std::ptrdiff_t low) const {
    hn::StoreU(hi, Tag(), p);
    hn::StoreU(lo, Tag(), p + low);
  }
  HWY_INLINE void store(hn::Mask<Tag> mask, double* p, std::ptrdiff_t low) const {
    const Wide normal = exact_sum(hi, lo);
    hn::BlendedStore(normal.hi, mask, Tag(), p);
    hn::BlendedStore(normal.lo, mask, Tag(), p + low);
  }
  HWY_INLINE Wide<1> lane(int index) const { return {lane_of(Tag(), hi, index), lane_of(Tag(), lo, index)}; }
  HWY_INLINE void negate() { *this = {hn::Neg(hi), hn::Neg(lo)}; }
  HWY_INLINE void rescale(double factor) {
    const Vec by = hn::Set(Tag(), factor);
    *this = {hn::MulAdd(hi, by, hn::Zero(Tag())), hn::MulAdd(lo, by, hn::Zero(Tag()))};
  }
  HWY_INLINE void add(Wide other) {
    const Wide sum = exact_sum(hi, other.hi);
    *this = {sum.hi, lo + (sum.lo + other.lo)};
  }
  HWY_INLINE void add_product(Wide a, Wide b) {
#if HWY_NATIVE_FMA
    // A two-sum in which one fused operation gives both the product's error and what the sum left of it.
    const Vec sum = hi + a.hi * b.hi;
    const Vec from_product = sum - hi;
    const Vec rest = (hi - (sum - from_product)) + hn::MulSub(a.hi, b.hi, from_product);
    *this = {sum, hn::MulAdd(a.hi, b.lo, hn::MulAdd(a.lo, b.hi, lo)) + rest};
#else
    add(product(a, b));
#endif
  }
  static HWY_INLINE Wide product(Wide a, Wide b) {
    const Vec high = a.hi * b.hi;
    return {high, hn::MulAdd(a.hi, b.lo, hn::MulAdd(a.lo, b.hi, product_error(a.hi, b.hi, high)))};
  }
  static HWY_INLINE Wide quotient(Wide a, Wide b) {
    const Vec first = a.hi / b.hi;
    a.add_product(b, {hn::Neg(first), hn::Zero(Tag())});
    return {first, (a.hi + a.lo) / b.hi};
  }

 private:
  static HWY_INLINE Wide exact_sum(Vec a, Vec b) {
    const Vec sum = a + b;
    const Vec from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }
  static HWY_INLINE Vec product_error(Vec a, Vec b, Vec rounded) {
#if HWY_NATIVE_FMA
    return hn::MulSub(a, b, rounded);
#else
    // MulAdd is not fused here, so split each factor into halves whose products are exact (Dekker).
    const Vec splitter = hn::Set(Tag(), 134217729.0);
    const Vec a_high = a * splitter - (a * splitter - a);
    const Vec b_high = b * splitter - (b * splitter - b);
    const Vec a_low = a - a_high;
    const Vec b_low = b - b_high;
    return ((a_high * b_high - rounded) + a_high * b_low + a_low * b_high) + a_low * b_low;
#endif
  }
};

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
