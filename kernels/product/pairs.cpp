// The product for low orders. A few coefficients of both operands stay in registers, as rows, while those of
// the same and higher degrees go by, as columns. Each pair adds a_i b_j + b_i a_j to its place in the result.
// Rows that are zero in all lanes are skipped, as where the operands lack some variables or have a symmetry.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kernels/highway_targets.hpp"
#include "kernels/product/job.hpp"
#include "kernels/product/pair_table.hpp"
#include "kernels/product/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/pairs.cpp"
#include <hwy/foreach_target.h>

#include "kernels/product/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

// The rows of `a` times some columns of `b`, and perhaps also the reverse.
struct PairRun {
  const Operand* a;
  const Operand* b;
  double weight;
  std::size_t first_column;
  std::size_t end_column;
};

constexpr std::size_t places_in_line = 64 / sizeof(Place);

// With fewer columns, looking for zeros costs more than it saves.
constexpr std::size_t least_skipped_columns = 12;

enum class Sides { none, one, both, square };

template <class Cells>
class PairProduct {
 public:
  static void compute(const ProductJob& job) {
    if (job.parts > 1) {
      for (int degree = job.degrees.high - job.part; degree >= job.degrees.low; degree -= job.parts)
        add_terms(job, only_degree(degree));
      return;
    }
    int last = job.degrees.high;
    while (last > job.degrees.low &&
           job.tables.monomials->start(last + 1) * Cells::bytes > small_series_bytes)
      --last;
    add_terms(job, {job.degrees.low, last});
    while (last < job.degrees.high) add_terms(job, only_degree(++last));
  }

 private:
  static constexpr int lanes = Cells::lanes;
  static constexpr int vectors = lanes / Cells::width;
  static constexpr std::size_t most_columns = column_bytes / Cells::bytes / Cells::rows * Cells::rows;

  static void add_terms(const ProductJob& job, Degrees degrees) {
    Degrees accumulated = job.accumulated;
    for (const SignedProduct& term : job.terms) {
      add_constants(job, term, degrees, accumulated);
      accumulated = degrees;
      const int last = std::min(degrees.high / 2, std::min(term.a.degrees.high, term.b.degrees.high));
      for (int p = std::max(1, std::min(term.a.degrees.low, term.b.degrees.low)); p <= last; ++p)
        add_degree(job, term, p, {std::max(p, degrees.low - p), degrees.high - p});
    }
    if constexpr (Cells::wide) {
      const Monomials& monomials = *job.tables.monomials;
      normalise<typename Cells::Widest>(job, monomials.start(degrees.low), monomials.start(degrees.high + 1));
    }
  }

  template <class Vectors>
  static HWY_INLINE void normalise(const ProductJob& job, std::size_t first, std::size_t end) {
    constexpr int step = lanes == 1 ? Vectors::width : 1;
    const Vectors cells(job);
    for (; first + step <= end; first += step) {
      const auto place = cells.locate(first * sizeof(double));
      for (int lane = 0; lane < lanes; lane += Vectors::width)
        cells.store(cells.load(place, lane), place, lane);
    }
    if constexpr (step > 1) normalise<Cells>(job, first, end);
  }

  // The degrees of `b` that degree `p` of `a` meets.
  static HWY_INLINE Degrees partners(const Operand& a, const Operand& b, int p) {
    return a.degrees.contains(p) ? b.degrees : no_degrees;
  }

  // The constants meet all other coefficients in order, so this pass needs no table. It also starts the sums.
  static HWY_INLINE void add_constants(const ProductJob& job, const SignedProduct& term, Degrees degrees,
                                       Degrees accumulated) {
    const Monomials& monomials = *job.tables.monomials;
    const double sign = term.negative ? -1 : 1;
    const Degrees forward = partners(term.a, term.b, 0);
    const Degrees backward = partners(term.b, term.a, 0);
    if (degrees.low == 0) {
      const PairRun run{&term.a, &term.b, sign, 0, 1};
      add_scaled<Cells>(job, run, forward.contains(0) ? Sides::one : Sides::none, accumulated.contains(0));
    }
    for (int q = std::max(1, degrees.low); q <= degrees.high;) {
      const int end = std::min(std::min(degrees.high + 1, accumulated.next_change(q)),
                               std::min(forward.next_change(q), backward.next_change(q)));
      const bool ahead = forward.contains(q);
      const bool back = backward.contains(q);
      add_scaled<typename Cells::Widest>(job,
                                         {ahead ? &term.a : &term.b, ahead ? &term.b : &term.a, sign,
                                          monomials.start(q), monomials.start(end)},
                                         ahead && back   ? Sides::both
                                         : ahead || back ? Sides::one
                                                         : Sides::none,
                                         accumulated.contains(q));
      q = end;
    }
  }

  template <class Vectors>
  static HWY_INLINE void add_scaled(const ProductJob& job, const PairRun& run, Sides sides, bool accumulate) {
    if (sides == Sides::both) return add_scaled<Vectors, Sides::both>(job, run, accumulate);
    if (sides == Sides::one) return add_scaled<Vectors, Sides::one>(job, run, accumulate);
    if (!accumulate) add_scaled<Vectors, Sides::none>(job, run, false);
  }

  template <class Vectors, Sides Taken>
  static HWY_INLINE void add_scaled(const ProductJob& job, const PairRun& run, bool accumulate) {
    constexpr int step = lanes == 1 ? Vectors::width : 1;
    const Vectors cells(job);
    const Operand a = *run.a;
    const Operand b = *run.b;
    typename Vectors::Row a_constant[vectors];
    typename Vectors::Row b_constant[vectors];
#pragma GCC unroll 8
    for (int v = 0; v < vectors; ++v) {
      if constexpr (Taken != Sides::none) a_constant[v] = cells.constant(a, v * Vectors::width, run.weight);
      if constexpr (Taken == Sides::both) b_constant[v] = cells.constant(b, v * Vectors::width, run.weight);
    }
    std::size_t j = run.first_column;
    for (const std::size_t end = run.end_column; j + step <= end; j += step) {
      const auto place = cells.locate(j * sizeof(double));
#pragma GCC unroll 8
      for (int v = 0; v < vectors; ++v) {
        const int lane = v * Vectors::width;
        auto sum = accumulate ? cells.load(place, lane) : Vectors::Sum::zero();
        if constexpr (Taken != Sides::none) sum.add_product(a_constant[v], cells.column(b, j * lanes + lane));
        if constexpr (Taken == Sides::both) sum.add_product(b_constant[v], cells.column(a, j * lanes + lane));
        cells.store_running(sum, place, lane);
      }
    }
    if constexpr (step > 1)
      add_scaled<Cells, Taken>(job, {run.a, run.b, run.weight, j, run.end_column}, accumulate);
  }

  static HWY_INLINE void add_degree(const ProductJob& job, const SignedProduct& term, int p,
                                    Degrees columns) {
    const Monomials& monomials = *job.tables.monomials;
    const double sign = term.negative ? -1 : 1;
    const Degrees forward = partners(term.a, term.b, p);
    const Degrees backward = partners(term.b, term.a, p);
    for (int q = columns.low; q <= columns.high;) {
      int end = std::min(columns.high + 1, std::min(forward.next_change(q), backward.next_change(q)));
      // A long degree is cut into parts that stay in the cache, always counted from its own start.
      const bool in_parts = monomials.count(end - 1) > most_columns;
      if (in_parts) end = q + 1;
      const PairRun run{&term.a, &term.b, sign, monomials.start(q), monomials.start(end)};
      if (forward.contains(q) && backward.contains(q)) {
        term.square ? add_rows<Sides::square>(job, run, p, in_parts)
                    : add_rows<Sides::both>(job, run, p, in_parts);
      } else if (forward.contains(q)) {
        add_rows<Sides::one>(job, run, p, in_parts);
      } else if (backward.contains(q)) {
        add_rows<Sides::one>(job, {run.b, run.a, sign, run.first_column, run.end_column}, p, in_parts);
      }
      q = end;
    }
  }

  template <Sides Taken>
  static HWY_NOINLINE void add_rows(const ProductJob& job, const PairRun& run, int p, bool in_parts) {
    const Monomials& monomials = *job.tables.monomials;
    const PairTable& table = *job.tables.pairs;
    const std::size_t first = monomials.start(p);
    const std::size_t end_row = monomials.start(p + 1);
    for (PairRun part = run; part.first_column < run.end_column; part.first_column = part.end_column) {
      if (in_parts) part.end_column = std::min(run.end_column, part.first_column + most_columns);
      add_rows<Taken, Cells::rows>(Cells(job), part, first, std::min(part.end_column, end_row),
                                   table.rows(p) - first, table.row_length(p));
    }
  }

  // `places` is indexed by the column's monomial.
  template <Sides Taken, int Rows>
  static HWY_INLINE void add_rows(const Cells cells, const PairRun& run, std::size_t row, std::size_t end_row,
                                  const Place* places, std::size_t length) {
    const Operand a = *run.a;
    const Operand b = *run.b;
    for (; row + Rows <= end_row; row += Rows, places += Rows * length) {
      typename Cells::Row a_rows[Rows * vectors];
      typename Cells::Row b_rows[Rows * vectors];
#pragma GCC unroll 32
      for (int i = 0; i < Rows * vectors; ++i) {
        a_rows[i] = cells.row(a, row * lanes + i * Cells::width, run.weight);
        if constexpr (Taken == Sides::both)
          b_rows[i] = cells.row(b, row * lanes + i * Cells::width, run.weight);
      }
      if (run.end_column - run.first_column >= least_skipped_columns) {
        auto bits = Cells::bits(a_rows[0]);
#pragma GCC unroll 32
        for (int i = 0; i < Rows * vectors; ++i) {
          bits = hn::Or(bits, Cells::bits(a_rows[i]));
          if constexpr (Taken == Sides::both) bits = hn::Or(bits, Cells::bits(b_rows[i]));
        }
        const typename Cells::Tag tag;
        if (hn::AllTrue(tag, hn::Eq(bits, hn::Zero(tag)))) continue;
      }
      const auto add_column = [&](std::size_t j, auto both, const auto& place_of) HWY_ATTR
          __attribute__((always_inline)) {
        typename Cells::Location place[Rows];
#pragma GCC unroll 8
        for (int r = 0; r < Rows; ++r) place[r] = cells.locate(place_of(r));
#pragma GCC unroll 8
        for (int v = 0; v < vectors; ++v) {
          const int lane = v * Cells::width;
          const auto b_column = cells.column(b, j * lanes + lane);
          const auto a_column = both ? cells.column(a, j * lanes + lane) : b_column;
#pragma GCC unroll 8
          for (int r = 0; r < Rows; ++r) {
            // Doubles take the sum last, since an FMA that waits for it also holds up the stores.
            auto sum = Cells::wide ? cells.load(place[r], lane)
                                   : Cells::Sum::product(a_rows[r * vectors + v], b_column);
            if constexpr (Cells::wide) sum.add_product(a_rows[r * vectors + v], b_column);
            if constexpr (both) sum.add_product(b_rows[r * vectors + v], a_column);
            if constexpr (!Cells::wide) sum.add(cells.load(place[r], lane));
            cells.store_running(sum, place[r], lane);
          }
        }
      };
      std::size_t j = run.first_column;
      const auto listed = [&](int r) { return places[r * length + j]; };
      // Within the rows' own degree, the pairs with earlier columns are done, and these rows meet both ways.
      if (Taken != Sides::one && j <= row) {
        for (j = row; j < row + Rows; ++j) add_column(j, std::false_type(), listed);
      }
      if constexpr (Taken == Sides::square) {
#pragma GCC unroll 32
        for (auto& value : a_rows) value.rescale(2);
      }
      constexpr std::bool_constant<Taken == Sides::both> both;
      const std::size_t end = run.end_column;
      if constexpr (Rows > 1 && lanes > 1) {  // loads set the pace, so each brings the places of two columns
        for (; j + 2 <= end; j += 2) {
          if (j % places_in_line < 2) {  // the next rows' part of a large table is far from these
#pragma GCC unroll 8
            for (int r = 0; r < Rows; ++r)
              __builtin_prefetch(places + (Rows + r) * length + j + places_in_line / 2);
          }
          std::uint64_t two[Rows];
#pragma GCC unroll 8
          for (int r = 0; r < Rows; ++r) {
            std::memcpy(&two[r], places + r * length + j, sizeof two[r]);
            two[r] = settled(two[r]);
          }
          add_column(j, both, [&](int r) { return std::bit_cast<std::array<Place, 2>>(two[r])[0]; });
          add_column(j + 1, both, [&](int r) { return std::bit_cast<std::array<Place, 2>>(two[r])[1]; });
        }
      }
      for (; j < end; ++j) add_column(j, both, listed);
    }
    if constexpr (Rows > 1) add_rows<Taken, Rows - 1>(cells, run, row, end_row, places, length);
  }
};

ProductRoutines routines(const Format& format) { return routines_for_cells<PairProduct>(format); }

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

ProductRoutines pair_routines(const Format& format) {
  return TUNESCAN_FOR_TARGET(format.target, routines)(format);
}

}  // namespace tunescan::da
#endif
