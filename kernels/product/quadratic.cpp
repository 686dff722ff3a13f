// The product through order 2, which is so short that tables and loops over degrees would take most of its
// time.
#include <algorithm>

#include "kernels/highway_targets.hpp"
#include "kernels/product/job.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/quadratic.cpp"
#include <hwy/foreach_target.h>

#include "kernels/product/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

// A bit for each of the degrees 0 to 2.
HWY_INLINE unsigned bits(const Degrees& degrees) {
  return ~0U << std::clamp(degrees.low, 0, 3) & ~(~0U << std::clamp(degrees.high + 1, 0, 3));
}
HWY_INLINE bool has(unsigned degrees, int degree) { return (degrees >> degree & 1U) != 0; }

// One term, in the lanes of one vector.
template <class Cells>
HWY_INLINE void add_term(const ProductJob& job, const SignedProduct& term, Degrees accumulated, int lane) {
  const Cells cells(job);
  const Operand& a = term.a;
  const Operand& b = term.b;
  const double sign = term.negative ? -1 : 1;
  const std::size_t variables = job.tables.monomials->variables();
  const auto row = [&](const Operand& x, std::size_t i)
                       HWY_ATTR { return cells.row(x, i * Cells::lanes + lane, sign); };
  const auto column = [&](const Operand& x, std::size_t j)
                          HWY_ATTR { return cells.column(x, j * Cells::lanes + lane); };
  const auto start = [&](std::size_t k, bool accumulate) HWY_ATTR {
    return accumulate ? cells.load(cells.locate(k * sizeof(double)), lane) : Cells::Sum::zero();
  };
  const auto store = [&](auto sum, std::size_t k)
                         HWY_ATTR { cells.store(sum, cells.locate(k * sizeof(double)), lane); };

  // Storage outside an operand's degrees may be read, as long as it is not used.
  const auto a_constant = row(a, 0);
  const auto b_constant = row(b, 0);
  const unsigned in_a = bits(a.degrees);
  const unsigned in_b = bits(b.degrees);
  const unsigned forward = (in_a & 1U) * in_b;  // the degrees of `b` that meet a constant
  const unsigned backward = (in_b & 1U) * in_a;
  const unsigned wanted = bits(job.degrees);
  const unsigned old = bits(accumulated);
  if (has(wanted, 0)) {
    auto sum = start(0, has(old, 0));
    if (has(forward, 0)) sum.add_product(a_constant, column(b, 0));
    store(sum, 0);
  }
  const auto with_constants = [&](std::size_t k, int degree) HWY_ATTR {
    auto sum = start(k, has(old, degree));
    if (has(forward, degree)) sum.add_product(a_constant, column(b, k));
    if (has(backward, degree)) sum.add_product(b_constant, column(a, k));
    return sum;
  };
  if (has(wanted, 1)) {
    for (std::size_t k = 1; k <= variables; ++k) store(with_constants(k, 1), k);
  }
  if (!has(wanted, 2)) return;
  const bool linear = has(in_a & in_b, 1);
  for (std::size_t i = 1, k = 1 + variables; i <= variables; ++i) {
    const auto a_row = row(a, i);
    const auto b_row = row(b, i);
    auto square = with_constants(k, 2);
    if (linear) square.add_product(a_row, column(b, i));
    store(square, k++);
    for (std::size_t j = i + 1; j <= variables; ++j) {
      auto sum = with_constants(k, 2);
      if (linear) {
        sum.add_product(a_row, column(b, j));
        sum.add_product(b_row, column(a, j));
      }
      store(sum, k++);
    }
  }
}

template <class Cells>
struct QuadraticProduct {
  static void compute(const ProductJob& job) {
    if (job.part != 0) return;  // too little to share
    for (const SignedProduct& term : job.terms) {
#pragma GCC unroll 1
      for (int lane = 0; lane < Cells::lanes; lane += Cells::width)
        add_term<Cells>(job, term, &term == job.terms.data() ? job.accumulated : job.degrees, lane);
    }
  }
};

ProductRoutines routines(const Format& format) { return routines_for_cells<QuadraticProduct>(format); }

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

ProductRoutines quadratic_routines(const Format& format) {
  return TUNESCAN_FOR_TARGET(format.target, routines)(format);
}

}  // namespace tunescan::da
#endif
