// The kernels whose cost is one pass over the coefficients.
#if defined(TUNESCAN_ELEMENTWISE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_ELEMENTWISE_INL_H
#undef TUNESCAN_ELEMENTWISE_INL_H
#else
#define TUNESCAN_ELEMENTWISE_INL_H
#endif

#include "kernels/kernels.hpp"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// Calls step(number type, offset) over whole vectors, then over the rest that a single series may leave.
template <template <int> class Number, class Step>
HWY_INLINE void over_elements(std::size_t size, const Step& step) {
  using Vector = Number<batch_lanes>;
  std::size_t i = 0;
  for (; i + batch_lanes <= size; i += batch_lanes) {
#pragma GCC unroll 8
    for (int lane = 0; lane < batch_lanes; lane += Vector::width) step(Vector{}, i + lane, lane);
  }
  for (; i < size; ++i) step(Number<1>{}, i, 0);
}

// out = a * b, or out += a * b, where other(number type, offset, lane) gives b.
template <template <int> class Number, class Other>
HWY_INLINE void multiply_by(const ElementJob job, const Other& other) {
  if (job.accumulate) {
    over_elements<Number>(job.size, [&]<class N>(N kind, std::size_t i, int lane) HWY_ATTR {
      N sum = N::load(job.out + i, job.low);
      sum.add_product(N::load(job.a + i, job.low), other(kind, i, lane));
      sum.store(job.out + i, job.low);
    });
  } else {
    over_elements<Number>(job.size, [&]<class N>(N kind, std::size_t i, int lane) HWY_ATTR {
      N::product(N::load(job.a + i, job.low), other(kind, i, lane)).store(job.out + i, job.low);
    });
  }
}

template <template <int> class Number>
void scale(const ElementJob& job, const Factor& factor) {
  using Vector = Number<batch_lanes>;
  Sums<Vector, batch_lanes / Vector::width> held;  // in registers, which the stores cannot alias
#pragma GCC unroll 8
  for (int v = 0; v < batch_lanes / Vector::width; ++v)
    held.sums[v] = Vector::load(factor.words.data() + v * Vector::width, batch_lanes);
  auto first = Number<1>::load(factor.words.data(), batch_lanes);
  if (job.negative) {
    held.negate();
    first.negate();
  }
  multiply_by<Number>(job, [held, first]<class N>(N /*kind*/, std::size_t /*i*/, int lane) HWY_ATTR {
    if constexpr (std::is_same_v<N, Vector>) {
      return held.sums[lane / Vector::width];
    } else {
      return first;
    }
  });
}

template <template <int> class Number>
void multiply_elements(const ElementJob& job) {
  multiply_by<Number>(job, [job]<class N>(N /*kind*/, std::size_t i, int /*lane*/) HWY_ATTR {
    N b = N::load(job.b + i, job.low);
    if (job.negative) b.negate();
    return b;
  });
}

template <template <int> class Number>
void divide_elements(const ElementJob& job) {
  over_elements<Number>(job.size, [job]<class N>(N /*kind*/, std::size_t i, int /*lane*/) HWY_ATTR {
    N::quotient(N::load(job.a + i, job.low), N::load(job.b + i, job.low)).store(job.out + i, job.low);
  });
}

template <template <int> class Number, int LaneCount>
void apply(const SparseOperator& op, std::size_t first_row, std::size_t end_row, const double* in,
           double* out, std::ptrdiff_t low) {
  using N = Number<LaneCount>;
  const std::uint32_t* starts = op.row_starts.data();
  const std::uint32_t* sources = op.sources.data();
  const DoubleDouble* weights = op.weights.data();
  constexpr int vectors = LaneCount / N::width;
  const auto source = [&](std::size_t entry, int v) HWY_ATTR {
    return N::load(in + std::size_t{sources[entry]} * LaneCount + v * N::width, low);
  };
  const auto weight = [&](std::size_t entry)
                          HWY_ATTR { return N::broadcast(weights[entry].hi, weights[entry].lo); };
  const bool one_per_row = op.one_per_row;
  for (std::size_t row = first_row; row < end_row; ++row) {
    N sums[vectors];
    if (one_per_row) {
#pragma GCC unroll 8
      for (int v = 0; v < vectors; ++v) sums[v] = N::product(weight(row), source(row, v));
    } else {
#pragma GCC unroll 8
      for (N& sum : sums) sum = N::zero();
      for (std::size_t entry = starts[row]; entry < starts[row + 1]; ++entry) {
#pragma GCC unroll 8
        for (int v = 0; v < vectors; ++v) sums[v].add_product(weight(entry), source(entry, v));
      }
    }
#pragma GCC unroll 8
    for (int v = 0; v < vectors; ++v) sums[v].store(out + row * LaneCount + v * N::width, low);
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
