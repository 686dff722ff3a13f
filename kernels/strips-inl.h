// An output strip held in registers, in the two ways to fill a vector: with cases, or with the strip itself.
#if defined(TUNESCAN_STRIPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_STRIPS_INL_H
#undef TUNESCAN_STRIPS_INL_H
#else
#define TUNESCAN_STRIPS_INL_H
#endif

#include <algorithm>

#include "kernels/vector_number-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// The registers of a strip. Loops over them must unroll fully, or they would live in memory.
template <class Number, int Count>
struct Sums {
  Number sums[Count];

  HWY_INLINE void clear() {
#pragma GCC unroll 32
    for (Number& sum : sums) sum = Number::zero();
  }
  HWY_INLINE void negate() {
#pragma GCC unroll 32
    for (Number& sum : sums) sum.negate();
  }
  HWY_INLINE void rescale(double factor) {
#pragma GCC unroll 32
    for (Number& sum : sums) sum.rescale(factor);
  }
  HWY_INLINE void add(const Sums& other) {
#pragma GCC unroll 32
    for (int k = 0; k < Count; ++k) sums[k].add(other.sums[k]);
  }
};

// Each coefficient is `Vectors` vectors of cases.
template <class Number, int Stride, int Length, int Vectors>
struct CaseStrip : Sums<Number, Length * Vectors> {
  static constexpr int cases = Vectors * Number::width;

  HWY_INLINE void load(const double* p, std::ptrdiff_t low) {
#pragma GCC unroll 32
    for (int k = 0; k < Length * Vectors; ++k)
      this->sums[k] = Number::load(p + offset(k / Vectors, k % Vectors), low);
  }
  HWY_INLINE void store(double* p, std::ptrdiff_t low) const {
#pragma GCC unroll 32
    for (int k = 0; k < Length * Vectors; ++k) this->sums[k].store(p + offset(k / Vectors, k % Vectors), low);
  }
  // Adds the convolution of the `Short` coefficients at `a` with the rest at `b`.
  template <int Short>
  HWY_INLINE void convolve(const double* a, const double* b, std::ptrdiff_t low) {
#pragma GCC unroll 32
    for (int v = 0; v < Vectors; ++v) {
      Number held[Short];
#pragma GCC unroll 32
      for (int i = 0; i < Short; ++i) held[i] = Number::load(a + offset(i, v), low);
#pragma GCC unroll 32
      for (int j = 0; j <= Length - Short; ++j) {
        const Number factor = Number::load(b + offset(j, v), low);
#pragma GCC unroll 32
        for (int i = 0; i < Short; ++i) this->sums[(i + j) * Vectors + v].add_product(held[i], factor);
      }
    }
  }

 private:
  static constexpr int offset(int coefficient, int vector) {
    return coefficient * Stride + vector * Number::width;
  }
};

// Each vector is neighbouring coefficients of one case.
template <class Number, int Length>
struct SpreadStrip : Sums<Number, (Length + Number::width - 1) / Number::width> {
  static constexpr int width = Number::width;
  static constexpr int cases = 1;

  HWY_INLINE void load(const double* p, std::ptrdiff_t low) {
#pragma GCC unroll 32
    for (int k = 0; k < Length; k += width) this->sums[k / width] = window(p, k, Length, low);
  }
  HWY_INLINE void store(double* p, std::ptrdiff_t low) const {
#pragma GCC unroll 32
    for (int k = 0; k < Length; k += width) {
      if (k + width <= Length) {
        this->sums[k / width].store(p + k, low);
      } else {
        this->sums[k / width].store(hn::FirstN(typename Number::Tag(), Length - k), p + k, low);
      }
    }
  }
  template <int Short>
  HWY_INLINE void convolve(const double* a, const double* b, std::ptrdiff_t low) {
    constexpr int long_length = Length - Short + 1;
#pragma GCC unroll 32
    for (int k = 0; k < Length; k += width) {
      const int first = std::max(0, k - long_length + 1);
      const auto factor = [&](int i) HWY_ATTR { return Number::broadcast(a[i], a[i + low]); };
      if constexpr (Short == 1) {
        this->sums[k / width].add_product(factor(0), window(b, k, long_length, low));
      } else {
        // A sum of its own, so that the next convolution need not wait for this one.
        Number sum = Number::product(factor(first), window(b, k - first, long_length, low));
#pragma GCC unroll 32
        for (int i = 1; i < Short; ++i) {
          if (i > first && i < k + width) sum.add_product(factor(i), window(b, k - i, long_length, low));
        }
        this->sums[k / width].add(sum);
      }
    }
  }

 private:
  // The coefficients from `start` on of a strip of `length`, with zeros outside it.
  static HWY_INLINE Number window(const double* strip, int start, int length, std::ptrdiff_t low) {
    if (start >= 0 && start + width <= length) return Number::load(strip + start, low);
    const typename Number::Tag tag;
    const auto inside =
        hn::AndNot(hn::FirstN(tag, std::max(0, -start)), hn::FirstN(tag, std::min(width, length - start)));
    return Number::load(inside, strip + start, low);
  }
};

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
