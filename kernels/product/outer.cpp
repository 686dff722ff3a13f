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

#include "kernels/product/tiles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

// The last two pieces are made alike, since a small one is slow.
HWY_INLINE int next_piece(int rest, int largest) {
  return rest <= largest ? rest : rest < 2 * largest ? (rest + 1) / 2 : largest;
}

struct TileRoutines {
  void (*fold)(const BlockRun&, std::size_t, std::size_t, int);
  void (*add_to_panel)(const PanelRun&, std::size_t, std::size_t);
};

// Cuts an outer product into tiles.
template <template <int> class Number>
class TilesOf {
 public:
  // Calls visit(routines, first row, first column, columns).
  template <class Visit>
  static HWY_INLINE void for_each_tile(int rows, int columns, const Visit& visit) {
    static constexpr auto routines =
        all_routines(std::make_integer_sequence<int, most.rows * most.columns>());
    for (int column = 0; column < columns;) {
      const int vectors = next_piece((columns - column + width - 1) / width,
                                     rows * most.columns <= most.sums ? most.columns : most.columns - 1);
      const int most_rows = rows_for[vectors];
      for (int row = 0; row < rows;) {
        const int height = next_piece(rows - row, most_rows);
        visit(routines[(height - 1) * most.columns + vectors - 1], row, column,
              std::min(vectors * width, columns - column));
        row += height;
      }
      column += vectors * width;
    }
  }

  static HWY_INLINE void add_scaled_tiles(const BlockRun& run, int columns) {
    static constexpr auto routines = scaled_routines(std::make_integer_sequence<int, most_scaled>());
    for (int column = 0; column < columns;) {
      const int vectors = next_piece((columns - column + width - 1) / width, most_scaled);
      routines[vectors - 1](run, 0, column, std::min(vectors * width, columns - column));
      column += vectors * width;
    }
  }

 private:
  static constexpr int width = Number<batch_lanes>::width;
  static constexpr OuterTiles most = Number<1>::registers > 1 ? tuning(this_target).wide_outer
                                                              : tuning(this_target).outer;
  static constexpr int most_scaled = most.sums / 2;
  static constexpr auto rows_for = [] {
    std::array<int, most.columns + 1> rows{};
    for (int vectors = 1; vectors <= most.columns; ++vectors)
      rows[vectors] = std::min(most.rows, most.sums / vectors);
    return rows;
  }();

  template <int Rows, int Columns>
  static constexpr TileRoutines routines_of() {
    if constexpr (Rows * Columns <= most.sums) {
      return {&Tile<Number, Rows, Columns, false>::compute,
              &Tile<Number, Rows, Columns, false>::add_to_panel};
    }
    return {};
  }
  template <int... Index>
  static constexpr auto all_routines(std::integer_sequence<int, Index...> /*all*/) {
    return std::array{routines_of<Index / most.columns + 1, Index % most.columns + 1>()...};
  }
  template <int... Index>
  static constexpr auto scaled_routines(std::integer_sequence<int, Index...> /*vectors, less one*/) {
    return std::array{&Tile<Number, 1, Index + 1, true>::compute...};
  }
};

// Large blocks have more splits than the cache holds. Part of their outer product then stays in memory, and
// all its tiles take a few splits at a time.
template <template <int> class Number>
class Panel {
 public:
  static void add_all(const BlockRun& run, int rows, int columns) {
    for (int column = 0, across = 0; column < columns; column += across) {
      const int vectors = next_piece((columns - column + width - 1) / width, most_columns / width);
      across = std::min(columns - column, vectors * width);
      for (int row = 0, down = 0; row < rows; row += down) {
        down = next_piece(rows - row, most_rows);
        Panel panel(run, {row, down}, {column, across});
        panel.add_passes();
        panel.fold();
      }
    }
  }

 private:
  static constexpr int width = Number<batch_lanes>::width;
  static constexpr int most_rows = 36;
  static constexpr int most_columns = 48 / Number<1>::registers;
  static constexpr int size = most_rows * most_columns;

  struct Span {
    int first;
    int count;
  };

  HWY_INLINE Panel(const BlockRun& run, Span rows, Span columns) : run_(run), rows_(rows), columns_(columns) {
    const std::size_t row_size = (columns.count + width - 1) / width * width;
    listed_ = {pairs_, pairs_, 1, sums_, row_size, size, run.low, false};
  }

  // The list is cut at fixed splits, wherever the operands' degrees let the passes start and end.
  HWY_INLINE void add_passes() {
    const auto chunk_of = [&](std::size_t split) { return (split - run_.bounds[0]) / splits_together; };
    std::size_t chunk = 0;
    for (const TilePass* pass = run_.passes; pass != run_.end_pass; ++pass) {
      if (pass == run_.passes || pass->term != pass[-1].term || pass->rescales) flush();
      listed_.weight = pass->weight;
      for (std::size_t next = run_.bounds[pass->first_degree]; next < run_.bounds[pass->end_degree]; ++next) {
        if (std::exchange(chunk, chunk_of(next)) != chunk_of(next)) flush();
        const std::size_t rows = run_.row_blocks[run_.splits[next].left] + rows_.first * sizeof(double);
        const std::size_t columns =
            run_.column_blocks[run_.splits[next].right] + columns_.first * sizeof(double);
        if (pass->ways != Ways::backward)
          *end_++ = {at_place<1>(pass->a, rows), at_place<1>(pass->b, columns)};
        if (pass->ways != Ways::forward)
          *end_++ = {at_place<1>(pass->b, rows), at_place<1>(pass->a, columns)};
      }
    }
    flush();
  }

  void flush() {
    if (end_ == pairs_) return;
    listed_.end_pair = std::exchange(end_, pairs_);
    TilesOf<Number>::for_each_tile(rows_.count, columns_.count,
                                   [&](const TileRoutines& tile, int row, int column, int /*count*/)
                                       HWY_ATTR { tile.add_to_panel(listed_, row, column); });
    listed_.accumulate = true;
  }

  HWY_INLINE void fold() const {
    double* out = at_place<1>(run_.out, *run_.out_block - run_.first_fold);
    const std::ptrdiff_t low = run_.low;
    const int columns = columns_.count;
    for (int row = 0; row < rows_.count; ++row) {
      const Place* folds = run_.folds + (rows_.first + row) * run_.fold_step + columns_.first;
      const double* sums = sums_ + row * listed_.row_size;
      for (int c = 0; c < columns; ++c)
        add_at(at_place<1>(out, folds[c]), Number<1>::load(sums + c, size), low);
    }
  }

  alignas(64) double sums_[Number<1>::registers * size];
  BlockPair pairs_[2 * splits_together];
  BlockPair* end_ = pairs_;
  PanelRun listed_;
  const BlockRun& run_;
  Span rows_;
  Span columns_;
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
  using Tiling = TilesOf<Number>;

  // Blocks of the degrees p <= q in the tail, for heads of degree g.
  static HWY_INLINE void add_blocks(const ProductJob& job, int p, int q, int g) {
    const BlockTable& table = *job.tables.blocks;
    const Monomials& tails = table.tails().monomials();
    auto [first, end] = table.share_of_heads(g, p + q, job.part, job.parts);
    if (first == end) return;
    TilePass passes[4 * most_product_terms];
    BlockRun run;
    plan(job, p, q, g, passes, run);
    run.accumulate = p > 0 || job.accumulated.contains(g + q);
    if (run.end_pass == passes && run.accumulate) return;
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
    const int rows = tails.count(p);
    const int columns = tails.count(q);
    const bool large = p > 0 && rows * columns > most_tiled_entries;
    for (run.heads = large ? 1 : end - first; first < end; first += run.heads) {
      run.bounds = table.split_bounds(first);
      run.out_block = table.blocks(first) + p + q;
      if (p == 0) {
        Tiling::add_scaled_tiles(run, columns);
      } else if (large && run.bounds[g + 1] - run.bounds[0] > splits_together) {
        Panel<Number>::add_all(run, rows, columns);
      } else {
        Tiling::for_each_tile(rows, columns,
                              [&](const TileRoutines& tile, int row, int column, int count)
                                  HWY_ATTR { tile.fold(run, row, column, count); });
      }
    }
  }

  static HWY_INLINE void plan(const ProductJob& job, int p, int q, int g, TilePass* end, BlockRun& run) {
    run.passes = end;
    double weight = 1;
    const auto left_degrees = [&](const Operand& rows, const Operand& columns) {
      return Degrees{rows.degrees.low - p, rows.degrees.high - p} &
             Degrees{g + q - columns.degrees.high, g + q - columns.degrees.low};
    };
    for (const SignedProduct& term : job.terms) {
      // Where both blocks have one degree, a split taken backward is its mirror image taken forward.
      const Degrees forward = left_degrees(term.a, term.b) & Degrees{0, p == q ? g / 2 : g};
      const Degrees backward = left_degrees(term.b, term.a) & Degrees{0, p == q ? (g + 1) / 2 - 1 : g};
      const Degrees either = forward.empty()    ? backward
                             : backward.empty() ? forward
                                                : Degrees{std::min(forward.low, backward.low),
                                                          std::max(forward.high, backward.high)};
      for (int left = either.low, next = 0; left <= either.high; left = next) {
        next = std::min(either.high + 1, std::min(forward.next_change(left), backward.next_change(left)));
        const bool ahead = forward.contains(left);
        const bool back = backward.contains(left);
        if (!ahead && !back) continue;
        const bool doubled = term.square && back;
        const double own = (term.negative ? -1 : 1) * (doubled ? 2 : 1);
        const Ways ways = !ahead ? Ways::backward : back && !doubled ? Ways::both : Ways::forward;
        *end++ = {term.a.data,   term.b.data, &term, own, own == weight ? 1 : weight / own,
                  own != weight, ways,        left,  next};
        weight = own;
      }
    }
    run.end_pass = end;
    run.last_weight = weight;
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
