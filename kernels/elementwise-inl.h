// The kernels whose cost is one pass over the coefficients.
#if defined(TUNESCAN_ELEMENTWISE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_ELEMENTWISE_INL_H
#undef TUNESCAN_ELEMENTWISE_INL_H
#else
#define TUNESCAN_ELEMENTWISE_INL_H
#endif

#include "kernels/kernels.hpp"
#include "kernels/vector_number-inl.h"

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
  Factor held = factor;  // a copy, which the stores cannot alias
  if (job.negative) {
    for (double& word : held.words) word = -word;
  }
  multiply_by<Number>(job, [&]<class N>(N /*kind*/, std::size_t /*i*/, int lane)
                               HWY_ATTR { return N::load(held.words.data() + lane, batch_lanes); });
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
  const Real* weights = op.weights.data();
  for (int lane = 0; lane < LaneCount; lane += N::width) {
    const auto source = [&](std::size_t entry) HWY_ATTR {
      return N::load(in + std::size_t{sources[entry]} * LaneCount + lane, low);
    };
    const auto weight = [&](std::size_t entry)
                            HWY_ATTR { return N::broadcast(weights[entry].hi, weights[entry].lo); };
    if (op.one_per_row) {
      for (std::size_t row = first_row; row < end_row; ++row) {
        N::product(weight(row), source(row)).store(out + row * LaneCount + lane, low);
      }
      continue;
    }
    for (std::size_t row = first_row; row < end_row; ++row) {
      N sum = N::zero();
      for (std::size_t entry = starts[row]; entry < starts[row + 1]; ++entry) {
        sum.add_product(weight(entry), source(entry));
      }
      sum.store(out + row * LaneCount + lane, low);
    }
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
