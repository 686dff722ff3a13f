// The kernels that find their coefficients through a list of indices.
#if defined(TUNESCAN_INDEXED_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_INDEXED_INL_H
#undef TUNESCAN_INDEXED_INL_H
#else
#define TUNESCAN_INDEXED_INL_H
#endif

#include "kernels/kernels.hpp"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// `Rows` at once, which share the loads of each factor.
template <class N, int LaneCount, int Rows>
HWY_INLINE void combine_rows(const CombinationJob& job, std::size_t first) {
  constexpr int vectors = LaneCount / N::width;
  CaseStrip<N, LaneCount, Rows, vectors> strip;
  strip.clear();
  for (const Addend& addend : job.addends) {
#pragma GCC unroll 8
    for (int row = 0; row < Rows; ++row) {
      const double* in =
          addend.data + (addend.permuted ? job.permutation[first + row] : first + row) * LaneCount;
#pragma GCC unroll 8
      for (int v = 0; v < vectors; ++v) {
        strip.sums[row * vectors + v].add_product(
            N::load(addend.factor.words.data() + v * N::width, batch_lanes),
            N::load(in + v * N::width, job.low));
      }
    }
  }
  strip.store(job.out + first * LaneCount, job.low);
}

template <template <int> class Number, int LaneCount>
void combine(const CombinationJob& given) {
  using N = Number<LaneCount>;
  constexpr int rows = N::registers * LaneCount / N::width <= 2 ? 4 : 1;
  const CombinationJob job = given;  // which the stores cannot alias
  std::size_t row = job.first;
  for (; row + rows <= job.end; row += rows) combine_rows<N, LaneCount, rows>(job, row);
  for (; row < job.end; ++row) combine_rows<N, LaneCount, 1>(job, row);
}

template <class N, int LaneCount, bool Weighted>
HWY_INLINE void add_group_splits(Sums<N, LaneCount / N::width>& sum, const GroupProductJob& job,
                                 const SignedProduct& term, const std::uint32_t* members, std::size_t first,
                                 std::size_t end) {
  const GroupTable::Split* splits = job.table->splits.data();
  const DoubleDouble* shares = job.table->shares.data();
  if (term.negative) sum.negate();
  for (std::size_t i = first; i < end; ++i) {
    const double* a = term.a.data + std::size_t{members[splits[i].left]} * LaneCount;
    const double* b = term.b.data + std::size_t{members[splits[i].right]} * LaneCount;
#pragma GCC unroll 8
    for (int v = 0; v < LaneCount / N::width; ++v) {
      N left = N::load(a + v * N::width, job.low);
      if constexpr (Weighted) left = N::product(left, N::broadcast(shares[i].hi, shares[i].lo));
      sum.sums[v].add_product(left, N::load(b + v * N::width, job.low));
    }
  }
  if (term.negative) sum.negate();
}

template <template <int> class Number, int LaneCount>
void group_product(const GroupProductJob& given) {
  using N = Number<LaneCount>;
  const GroupProductJob job = given;
  const GroupTable& table = *job.table;
  const bool with_leading = job.splits == GroupSplits::all || job.splits == GroupSplits::leading;
  for (const std::size_t row : job.rows) {
    const auto [group, place] = table.rows[row];
    const std::size_t first = table.split_starts[place] + (with_leading ? 0 : 1);
    const std::size_t end = job.splits == GroupSplits::leading ? first + 1 : table.split_starts[place + 1];
    CaseStrip<N, LaneCount, 1, LaneCount / N::width> sum;
    sum.clear();
    if (job.accumulate) sum.load(job.out + row * LaneCount, job.low);
    for (const SignedProduct& term : job.terms) {
      if (job.splits == GroupSplits::by_share) {
        add_group_splits<N, LaneCount, true>(sum, job, term, &table.members[group], first, end);
      } else {
        add_group_splits<N, LaneCount, false>(sum, job, term, &table.members[group], first, end);
      }
    }
    sum.store(job.out + row * LaneCount, job.low);
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
