// The product in one variable: a convolution, which needs no table.
#include <algorithm>

#include "kernels/highway_targets.hpp"
#include "kernels/product/job.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/line.cpp"
#include <hwy/foreach_target.h>

#include "kernels/product/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

template <class Cells>
struct LineProduct {
  static void compute(const ProductJob& job) {
    constexpr int vectors = Cells::lanes / Cells::width;
    const Cells cells(job);
    for (const SignedProduct& term : job.terms) {
      const Degrees accumulated = &term == job.terms.data() ? job.accumulated : job.degrees;
      const Operand a = term.a;
      const Operand b = term.b;
      const double sign = term.negative ? -1 : 1;
      for (std::ptrdiff_t k = job.degrees.low + job.part; k <= job.degrees.high; k += job.parts) {
        const auto place = cells.locate(k * sizeof(double));
        typename Cells::Sum sums[vectors];
#pragma GCC unroll 8
        for (int v = 0; v < vectors; ++v)
          sums[v] = accumulated.contains(k) ? cells.load(place, v * Cells::width) : Cells::Sum::zero();
        const std::ptrdiff_t last = std::min<std::ptrdiff_t>(a.degrees.high, k - b.degrees.low);
        for (auto i = std::max<std::ptrdiff_t>(a.degrees.low, k - b.degrees.high); i <= last; ++i) {
#pragma GCC unroll 8
          for (int v = 0; v < vectors; ++v) {
            sums[v].add_product(cells.row(a, i * Cells::lanes + v * Cells::width, sign),
                                cells.column(b, (k - i) * Cells::lanes + v * Cells::width));
          }
        }
#pragma GCC unroll 8
        for (int v = 0; v < vectors; ++v) cells.store(sums[v], place, v * Cells::width);
      }
    }
  }
};

ProductRoutines routines(const Format& format) { return routines_for_cells<LineProduct>(format); }

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

ProductRoutines line_routines(const Format& format) {
  return TUNESCAN_FOR_TARGET(format.target, routines)(format);
}

}  // namespace tunescan::da
#endif
