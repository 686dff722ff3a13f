// A layout tells the product which strips fit the registers, and how to convolve longer ones.
#if defined(TUNESCAN_LAYOUTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_LAYOUTS_INL_H
#undef TUNESCAN_LAYOUTS_INL_H
#else
#define TUNESCAN_LAYOUTS_INL_H
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "kernels/product/places-inl.h"
#include "kernels/product/tuning.hpp"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// To be added to `out`. `a` is the shorter strip.
struct Convolution {
  const double* a;
  const double* b;
  double* out;
  int a_length;
  int b_length;
  std::ptrdiff_t low;
  double weight;
};

// Each vector is one coefficient of several cases.
template <template <int> class Number, int LaneCount>
struct AcrossCases {
  using Vector = Number<LaneCount>;
  static constexpr int stride = LaneCount;
  static constexpr bool wide = Vector::registers > 1;
  static constexpr StripLengths lengths = tuning(this_target).strips.of(LaneCount, wide);
  static constexpr int most_held = lengths.tile;
  // Where a coefficient takes several vectors, a short strip has room for two, which share the index work.
  template <int Length>
  using Strip =
      CaseStrip<Vector, LaneCount, Length, (!wide && Length <= 6 && Vector::width < LaneCount ? 2 : 1)>;

  static HWY_INLINE const double* strip_at(const double* series, std::size_t place) {
    return settled(at_place<stride>(series, place));
  }

  static HWY_INLINE void convolve(Convolution job) {
    static constexpr auto by_count = streams(std::make_integer_sequence<int, most_held>());
    while (job.a_length > 0) {
      const int held = job.a_length <= most_held ? job.a_length : std::min(most_held, (job.a_length + 1) / 2);
      by_count[held - 1](job.a, job.b, job.b_length, job.out, job.low, job.weight);
      job.a += held * stride;
      job.out += held * stride;
      job.a_length -= held;
    }
  }

 private:
  // Holds some coefficients of `a` while all of `b` goes by. Each of those finishes one sum and starts
  // another, and the loop is unrolled so that the sums take turns in their registers.
  template <int Held>
  static HWY_INLINE void stream_lanes(const double* a, const double* b, int b_length, double* out,
                                      std::ptrdiff_t low, double weight) {
    Sums<Vector, Held> held;
    Vector sums[Held];
#pragma GCC unroll 32
    for (int i = 0; i < Held; ++i) held.sums[i] = Vector::load(a + i * stride, low);
    if (weight != 1) held.rescale(weight);
#pragma GCC unroll 32
    for (int i = 0; i + 1 < Held; ++i) sums[i] = Vector::load(out + i * stride, low);
    for (;; b += Held * stride, out += Held * stride, b_length -= Held) {
#pragma GCC unroll 32
      for (int j = 0; j < Held; ++j) {
        const Vector factor = Vector::load(b + j * stride, low);
        sums[(j + Held - 1) % Held] = Vector::load(out + (j + Held - 1) * stride, low);
#pragma GCC unroll 32
        for (int i = 0; i < Held; ++i) sums[(j + i) % Held].add_product(held.sums[i], factor);
        sums[j].store(out + j * stride, low);
        if (HWY_LIKELY(b_length != j + 1)) continue;
#pragma GCC unroll 32
        for (int i = 1; i < Held; ++i) sums[(j + i) % Held].store(out + (j + i) * stride, low);
        return;
      }
    }
  }

  template <int Held>
  static void stream(const double* a, const double* b, int b_length, double* out, std::ptrdiff_t low,
                     double weight) {
#pragma GCC unroll 1
    for (int lane = 0; lane < LaneCount; lane += Vector::width)
      stream_lanes<Held>(a + lane, b + lane, b_length, out + lane, low, weight);
  }

  template <int... Index>
  static constexpr auto streams(std::integer_sequence<int, Index...> /*counts, less one*/) {
    return std::array{&stream<Index + 1>...};
  }
};

// Each vector is neighbouring coefficients of one case.
template <template <int> class Number>
struct WithinSeries {
  static constexpr int stride = 1;
  using Vector = Number<1>;
  static constexpr StripLengths lengths = tuning(this_target).strips.of(1, Vector::registers > 1);
  static constexpr int tile = lengths.tile;
  template <int Length>
  using Strip = SpreadStrip<Number<std::min(8U, std::bit_ceil(unsigned{Length}))>, Length>;

  static HWY_INLINE const double* strip_at(const double* series, std::size_t place) {
    return at_place<1>(series, place);
  }

  // In tiles that fit the registers.
  static HWY_INLINE void convolve(const Convolution& job) {
    static constexpr auto by_size = tiles(std::make_integer_sequence<int, 2 * tile * tile>());
    for (int i = 0; i < job.a_length; i += tile) {
      for (int j = 0; j < job.b_length; j += 2 * tile) {
        by_size[(std::min(tile, job.a_length - i) - 1) * 2 * tile + std::min(2 * tile, job.b_length - j) - 1](
            job.a + i, job.b + j, job.out + i + j, job.low, job.weight);
      }
    }
  }

 private:
  template <int ALength, int BLength>
  static void add_tile(const double* a, const double* b, double* out, std::ptrdiff_t low, double weight) {
    if constexpr (ALength > BLength) {
      add_tile<BLength, ALength>(b, a, out, low, weight);
    } else {
      Strip<ALength + BLength - 1> strip;
      strip.load(out, low);
      if (weight != 1) strip.rescale(1 / weight);
      strip.template convolve<ALength>(a, b, low);
      if (weight != 1) strip.rescale(weight);
      strip.store(out, low);
    }
  }

  template <int... Index>
  static constexpr auto tiles(std::integer_sequence<int, Index...> /*all*/) {
    return std::array{&add_tile<Index / (2 * tile) + 1, Index % (2 * tile) + 1>...};
  }
};

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
