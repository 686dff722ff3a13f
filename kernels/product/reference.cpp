// The plain kernel that the others are checked against: every pair of monomials in turn, in double-double,
// with no table and no SIMD code.
#include <algorithm>
#include <vector>

#include "kernels/double_double.hpp"
#include "kernels/product/job.hpp"

namespace tunescan::da {
namespace {

template <int LaneCount>
void reference_degree(const ProductJob& job, int degree) {
  const Monomials& monomials = *job.tables.monomials;
  const auto value = [&](const double* series, std::size_t monomial, int lane) {
    const double* word = series + monomial * LaneCount + lane;
    return DoubleDouble(*word, job.low == 0 ? 0 : word[job.low]);
  };
  const std::size_t first = monomials.start(degree);
  std::vector<DoubleDouble> sums(monomials.count(degree) * LaneCount);
  for (std::size_t k = 0; k < sums.size() && job.accumulated.contains(degree); ++k)
    sums[k] = value(job.out, first + k / LaneCount, k % LaneCount);
  std::vector<std::uint8_t> powers(monomials.variables());
  for (const SignedProduct& term : job.terms) {
    for (int left = 0; left <= degree; ++left) {
      const int right = degree - left;
      if (!term.a.degrees.contains(left) || !term.b.degrees.contains(right)) continue;
      for (std::size_t i = monomials.start(left); i < monomials.start(left + 1); ++i) {
        for (std::size_t j = monomials.start(right); j < monomials.start(right + 1); ++j) {
          std::ranges::transform(monomials.powers(i), monomials.powers(j), powers.begin(), std::plus());
          DoubleDouble* sum = &sums[(monomials.index(powers) - first) * LaneCount];
          for (int lane = 0; lane < LaneCount; ++lane) {
            const DoubleDouble product = value(term.a.data, i, lane) * value(term.b.data, j, lane);
            sum[lane] += term.negative ? -product : product;
          }
        }
      }
    }
  }
  double* out = job.out + first * LaneCount;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    out[k + job.low] = sums[k].lo;  // in double precision, overwritten next
    out[k] = sums[k].hi;
  }
}

template <int LaneCount>
void reference_product(const ProductJob& job) {
  for (int degree = job.degrees.low + job.part; degree <= job.degrees.high; degree += job.parts)
    reference_degree<LaneCount>(job, degree);
}

}  // namespace

ProductRoutines reference_routines(const Format& format) {
  return {format.lanes == 1 ? &reference_product<1> : &reference_product<batch_lanes>};
}

}  // namespace tunescan::da
