// The product of large single series. The product of two blocks is their outer product, folded: entries that
// belong to one monomial are added up. All splits of a head fold alike, so their outer products are summed
// first, a tile at a time and as in a matrix product, and the scalar work of folding is done once.
#include <algorithm>
#include <array>
#include <utility>

#include "kernels/highway_targets.hpp"
#include "kernels/product/block_table.hpp"
#include "kernels/product/job.hpp"
#include "kernels/product/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/outer.cpp"
#include <hwy/foreach_target.h>

#include "kernels/product/places-inl.h"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

// The splits of one term whose left parts have some degrees. Forward the rows are from `a`, backward from
// `b`.
enum class Ways { forward, backward, both };
struct Pass {
  const double* a;
  const double* b;
  double rescale;  // the sums are kept divided by the weight of the pass under way
  bool rescales;
  Ways ways;
  int first_degree;
  int end_degree;
};

// The products of the blocks of two degrees in the tail, for some heads of one degree.
struct BlockRun {
  const Pass* passes;
  const Pass* end_pass;
  double last_weight;
  const BlockTable::Split* splits;
  const std::uint32_t* bounds;
  std::size_t bounds_step;
  const Place* row_blocks;
  const Place* column_blocks;
  const Place* out_block;
  std::size_t out_step;
  std::size_t heads;
  double* out;
  std::ptrdiff_t low;
  const Place* folds;  // for each row and column, the place of their product among the tails
  std::size_t fold_step;
  std::size_t first_fold;
};

// `Columns` counts vectors. The last may reach past its block, and that part is not folded. A `Scaled` tile
// has a block of degree 0 for its row, so there is nothing to fold.
template <template <int> class Number, int Rows, int Columns, bool Scaled>
class Tile {
 public:
  static void compute(const BlockRun& given, std::size_t row, std::size_t column, int columns) {
    const std::uint32_t* bounds = given.bounds;
    const Place* block = given.out_block;
    for (std::size_t heads = given.heads; heads > 0; --heads) {
      const BlockRun& run = *settled(&given);
      Tile tile;
      tile.ahead_.clear();
      if constexpr (twice) tile.back_.clear();
      const Pass* pass = run.passes;
      do {
        tile.add_pass(run, *pass, bounds, row, column);
      } while (++pass != run.end_pass);
      if constexpr (twice) tile.ahead_.add(tile.back_);
      if (HWY_UNLIKELY(run.last_weight != 1)) tile.ahead_.rescale(run.last_weight);
      double* out = at_place<1>(run.out, *block);
      Scaled ? tile.add_to(out + column, columns, run.low) : tile.fold(run, out, row, column, columns);
      bounds += run.bounds_step;
      block += run.out_step;
    }
  }

 private:
  using N = Number<batch_lanes>;
  using One = Number<1>;
  // A small tile has too few sums to hide the latency of an FMA, so each way has its own.
  static constexpr bool twice = N::registers == 1 && Rows * Columns <= 6;
  static constexpr int row_size = Columns * N::width;

  HWY_INLINE void add_pass(const BlockRun& run, const Pass& pass, const std::uint32_t* bounds,
                           std::size_t row, std::size_t column) {
    if (HWY_UNLIKELY(pass.rescales)) {
      ahead_.rescale(pass.rescale);
      if constexpr (twice) back_.rescale(pass.rescale);
    }
    const BlockTable::Split* split = run.splits + bounds[pass.first_degree];
    const BlockTable::Split* end = run.splits + bounds[pass.end_degree];
    const auto add_splits = [&](auto forward, auto backward) HWY_ATTR __attribute__((always_inline)) {
      const double* a_rows = settled(pass.a + row);
      const double* b_rows = settled(pass.b + row);
      const double* a_columns = settled(pass.a + column);
      const double* b_columns = settled(pass.b + column);
      do {
        const std::size_t rows = run.row_blocks[split->left];
        const std::size_t columns = run.column_blocks[split->right];
        if constexpr (forward)
          add(ahead_, at_place<1>(a_rows, rows), at_place<1>(b_columns, columns), run.low);
        if constexpr (backward)
          add(twice ? back_ : ahead_, at_place<1>(b_rows, rows), at_place<1>(a_columns, columns), run.low);
      } while (++split != end);
    };
    if (HWY_LIKELY(pass.ways == Ways::both)) return add_splits(std::true_type(), std::true_type());
    if (pass.ways == Ways::forward) return add_splits(std::true_type(), std::false_type());
    add_splits(std::false_type(), std::true_type());
  }

  static HWY_INLINE void add(Sums<N, Rows * Columns>& to, const double* rows, const double* columns,
                             std::ptrdiff_t low) {
    N held[Columns];
#pragma GCC unroll 32
    for (int c = 0; c < Columns; ++c) held[c] = N::load(columns + c * N::width, low);
#pragma GCC unroll 32
    for (int r = 0; r < Rows; ++r) {
      const N factor = N::broadcast(rows[r], rows[r + low]);
#pragma GCC unroll 32
      for (int c = 0; c < Columns; ++c) to.sums[r * Columns + c].add_product(factor, held[c]);
    }
  }

  template <class Vector>
  static HWY_INLINE void add_at(double* place, Vector addend, std::ptrdiff_t low) {
    addend.add(Vector::load(place, low));
    addend.store(place, low);
  }

  HWY_INLINE void add_to(double* out, int columns, std::ptrdiff_t low) const {
#pragma GCC unroll 32
    for (int c = 0; c + 1 < Columns; ++c) add_at(out + c * N::width, ahead_.sums[c], low);
    constexpr int last = row_size - N::width;
    alignas(64) double words[N::registers * N::width];
    ahead_.sums[Columns - 1].store(words, N::width);
#pragma GCC unroll 8
    for (int c = 0; c < N::width; ++c) {
      if (last + c < columns) add_at(out + last + c, One::load(words + c, N::width), low);
    }
  }

  HWY_INLINE void fold(const BlockRun& run, double* block, std::size_t row, std::size_t column,
                       int columns) const {
    alignas(64) double words[N::registers * Rows * row_size];
#pragma GCC unroll 32
    for (int i = 0; i < Rows * Columns; ++i) ahead_.sums[i].store(words + i * N::width, Rows * row_size);
    const std::size_t step = run.fold_step;
    const std::ptrdiff_t low = run.low;
    double* out = at_place<1>(block, -run.first_fold);
    const Place* folds = run.folds + row * step + column;
    int c = 0;
    do {
#pragma GCC unroll 32
      for (int r = 0; r < Rows; ++r)
        add_at(at_place<1>(out, folds[r * step + c]), One::load(words + r * row_size + c, Rows * row_size),
               low);
    } while (++c < columns);
  }

  Sums<N, Rows * Columns> ahead_;
  Sums<N, Rows * Columns> back_;
};

template <template <int> class Number>
class OuterProduct {
 public:
  static void compute(const ProductJob& job) {
    const int highest = job.degrees.high;
    for (int p = 0; 2 * p <= highest; ++p) {
      for (int q = p; p + q <= highest; ++q) {
        for (int g = std::max(0, job.degrees.low - p - q); p + q + g <= highest; ++g)
          add_blocks(job, p, q, g);
      }
    }
  }

 private:
  static constexpr int width = Number<batch_lanes>::width;
  static constexpr OuterTiles most = Number<1>::registers > 1 ? tuning(this_target).wide_outer
                                                              : tuning(this_target).outer;
  static constexpr int most_scaled = most.sums / 2;
  using Routine = void (*)(const BlockRun&, std::size_t, std::size_t, int);

  // Blocks of the degrees p <= q in the tail, for heads of degree g.
  static HWY_INLINE void add_blocks(const ProductJob& job, int p, int q, int g) {
    const BlockTable& table = *job.tables.blocks;
    const Monomials& tails = table.tails().monomials();
    auto [first, end] = table.share_of_heads(g, p + q, job.part, job.parts);
    if (first == end) return;
    if (p == 0 && !job.accumulated.contains(g + q)) clear(job, first, end, q);
    Pass passes[4 * most_product_terms];
    BlockRun run;
    plan(job, p, q, g, passes, run);
    if (run.end_pass == passes) return;
    run.splits = table.splits();
    run.bounds_step = g + 2;
    run.row_blocks = table.blocks() + p;
    run.column_blocks = table.blocks() + q;
    run.out_step = table.heads().order() - g + 1;
    run.out = job.out;
    run.low = job.low;
    run.folds = table.tails().rows(p) + (tails.start(q) - tails.start(p));
    run.fold_step = table.tails().row_length(p);
    run.first_fold = tails.start(p + q) * sizeof(double);
    for (; first < end; first += heads_together) {
      run.bounds = table.split_bounds(first);
      run.out_block = table.blocks(first) + p + q;
      run.heads = std::min<std::size_t>(heads_together, end - first);
      p == 0 ? add_scaled_tiles(run, tails.count(q)) : add_tiles(run, tails.count(p), tails.count(q));
    }
  }

  static void clear(const ProductJob& job, std::size_t first_head, std::size_t end_head, int tail_degree) {
    const BlockTable& table = *job.tables.blocks;
    const std::size_t size = table.tails().monomials().count(tail_degree);
    for (std::size_t head = first_head; head < end_head; ++head) {
      double* out = at_place<1>(job.out, table.blocks(head)[tail_degree]);
      std::fill_n(out, size, 0.0);
      if (job.low != 0) std::fill_n(out + job.low, size, 0.0);
    }
  }

  static HWY_INLINE void plan(const ProductJob& job, int p, int q, int g, Pass* end, BlockRun& run) {
    run.passes = end;
    double weight = 1;
    const auto left_degrees = [&](const Operand& rows, const Operand& columns) {
      return Degrees{rows.degrees.low - p, rows.degrees.high - p} &
             Degrees{g + q - columns.degrees.high, g + q - columns.degrees.low};
    };
    for (const SignedProduct& term : job.terms) {
      // Where both blocks have one degree, a split taken backward is its mirror image taken forward.
      const int last = p == q ? g / 2 : g;
      const Degrees forward = left_degrees(term.a, term.b) & Degrees{0, last};
      const Degrees backward = left_degrees(term.b, term.a) & Degrees{0, p == q ? (g + 1) / 2 - 1 : g};
      for (int left = 0, next = 0; left <= last; left = next) {
        next = std::min(last + 1, std::min(forward.next_change(left), backward.next_change(left)));
        const bool ahead = forward.contains(left);
        const bool back = backward.contains(left);
        if (!ahead && !back) continue;
        const bool doubled = term.square && back;
        const double own = (term.negative ? -1 : 1) * (doubled ? 2 : 1);
        const Ways ways = !ahead ? Ways::backward : back && !doubled ? Ways::both : Ways::forward;
        *end++ = {term.a.data, term.b.data, own == weight ? 1 : weight / own, own != weight, ways,
                  left,        next};
        weight = own;
      }
    }
    run.end_pass = end;
    run.last_weight = weight;
  }

  // The last two pieces are made alike, since a small one is slow.
  static HWY_INLINE int next_piece(int rest, int largest) {
    return rest <= largest ? rest : rest < 2 * largest ? (rest + 1) / 2 : largest;
  }

  static HWY_INLINE void add_scaled_tiles(const BlockRun& run, int columns) {
    static constexpr auto routines = scaled_routines(std::make_integer_sequence<int, most_scaled>());
    for (int column = 0; column < columns;) {
      const int vectors = next_piece((columns - column + width - 1) / width, most_scaled);
      routines[vectors - 1](run, 0, column, std::min(vectors * width, columns - column));
      column += vectors * width;
    }
  }

  static HWY_INLINE void add_tiles(const BlockRun& run, int rows, int columns) {
    static constexpr auto routines =
        tile_routines(std::make_integer_sequence<int, most.rows * most.columns>());
    for (int column = 0; column < columns;) {
      const int vectors = next_piece((columns - column + width - 1) / width, most.columns);
      const int most_rows = std::min(most.rows, most.sums / vectors);
      for (int row = 0; row < rows;) {
        const int height = next_piece(rows - row, most_rows);
        routines[(height - 1) * most.columns + vectors - 1](run, row, column,
                                                            std::min(vectors * width, columns - column));
        row += height;
      }
      column += vectors * width;
    }
  }

  template <int Rows, int Columns>
  static constexpr Routine tile_routine() {
    if constexpr (Rows * Columns <= most.sums) return &Tile<Number, Rows, Columns, false>::compute;
    return nullptr;
  }
  template <int... Index>
  static constexpr auto tile_routines(std::integer_sequence<int, Index...> /*all*/) {
    return std::array{tile_routine<Index / most.columns + 1, Index % most.columns + 1>()...};
  }
  template <int... Index>
  static constexpr auto scaled_routines(std::integer_sequence<int, Index...> /*vectors, less one*/) {
    return std::array{&Tile<Number, 1, Index + 1, true>::compute...};
  }
};

ProductRoutines routines(const Format& format) {
  if (format.lanes != 1) return {};
  return {format.double_double ? &OuterProduct<Wide>::compute : &OuterProduct<Plain>::compute};
}

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

ProductRoutines outer_routines(const Format& format) {
  return TUNESCAN_FOR_TARGET(format.target, routines)(format);
}

}  // namespace tunescan::da
#endif
