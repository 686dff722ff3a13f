// A tile of an outer product, held in registers while the blocks of many splits go by.
#if defined(TUNESCAN_TILES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_TILES_INL_H
#undef TUNESCAN_TILES_INL_H
#else
#define TUNESCAN_TILES_INL_H
#endif

#include <bit>
#include <cstdint>

#include "kernels/product/block_table.hpp"
#include "kernels/product/job.hpp"
#include "kernels/product/places-inl.h"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// The splits of one term whose left parts have some degrees. Forward the rows are from `a`, backward from
// `b`.
enum class Ways { forward, backward, both };
struct TilePass {
  const double* a;
  const double* b;
  const SignedProduct* term;
  double weight;
  double rescale;  // the sums are kept divided by the weight of the pass under way
  bool rescales;
  Ways ways;
  int first_degree;
  int end_degree;
};

// The products of the blocks of two degrees in the tail, for some heads of one degree.
struct BlockRun {
  const TilePass* passes;
  const TilePass* end_pass;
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
  bool accumulate;
};

struct BlockPair {
  const double* rows;
  const double* columns;
};

// Some outer products, to be added to a panel in memory.
struct PanelRun {
  const BlockPair* pairs;
  const BlockPair* end_pair;
  double weight;
  double* sums;
  std::size_t row_size;
  std::ptrdiff_t sums_low;
  std::ptrdiff_t low;
  bool accumulate;
};

template <class Vector>
HWY_INLINE void add_at(double* place, Vector addend, std::ptrdiff_t low, bool accumulate = true) {
  if (accumulate) addend.add(Vector::load(place, low));
  addend.store(place, low);
}

// `Columns` counts vectors. The last may reach past its block, and that part is not folded. A `Scaled` tile
// has a block of degree 0 for its row, so there is nothing to fold.
template <template <int> class Number, int Rows, int Columns, bool Scaled>
class Tile {
 public:
  // For each head of the run, sums its splits and folds the tile into the result.
  static void compute(const BlockRun& given, std::size_t row, std::size_t column, int columns) {
    const std::uint32_t* bounds = given.bounds;
    const Place* block = given.out_block;
    for (std::size_t heads = given.heads; heads > 0; --heads) {
      const BlockRun& run = *settled(&given);
      Tile tile;
#pragma GCC unroll 4
      for (auto& sums : tile.sums_) sums.clear();
      for (const TilePass* pass = run.passes; pass != run.end_pass; ++pass)
        tile.add_pass(run, *pass, bounds, row, column);
#pragma GCC unroll 4
      for (int copy = 1; copy < copies; ++copy) tile.sums_[0].add(tile.sums_[copy]);
      if (HWY_UNLIKELY(run.last_weight != 1)) tile.sums_[0].rescale(run.last_weight);
      double* out = at_place<1>(run.out, *block);
      Scaled ? tile.add_to(out + column, columns, run.low, run.accumulate)
             : tile.fold(run, out, row, column, columns);
      bounds += run.bounds_step;
      block += run.out_step;
    }
  }

  static void add_to_panel(const PanelRun& run, std::size_t row, std::size_t column) {
    Sums<N, Rows * Columns> sums;
    sums.clear();
    const BlockPair* pair = run.pairs;
    do {
      add(sums, settled(pair->rows + row), settled(pair->columns + column), run.low);
    } while (++pair != run.end_pair);
    if (HWY_UNLIKELY(run.weight != 1)) sums.rescale(run.weight);
    double* out = run.sums + row * run.row_size + column;
    const std::size_t step = run.row_size;
    const std::ptrdiff_t low = run.sums_low;
    const auto add_all = [&](bool accumulate) HWY_ATTR __attribute__((always_inline)) {
#pragma GCC unroll 32
      for (int i = 0; i < Rows * Columns; ++i)
        add_at(out + i / Columns * step + i % Columns * N::width, sums.sums[i], low, accumulate);
    };
    run.accumulate ? add_all(true) : add_all(false);
  }

 private:
  using N = Number<batch_lanes>;
  using One = Number<1>;
  // A small tile has too few sums to hide the latency of an FMA, so each way has its own, and in the smallest
  // so have odd and even splits.
  static constexpr int copies = N::registers > 1 || Rows* Columns > 6 ? 1 : Rows* Columns > 2 ? 2 : 4;
  static constexpr int row_size = Columns * N::width;

  HWY_INLINE void add_pass(const BlockRun& run, const TilePass& pass, const std::uint32_t* bounds,
                           std::size_t row, std::size_t column) {
    if (HWY_UNLIKELY(pass.rescales)) {
#pragma GCC unroll 4
      for (auto& sums : sums_) sums.rescale(pass.rescale);
    }
    const BlockTable::Split* split = run.splits + bounds[pass.first_degree];
    const BlockTable::Split* end = run.splits + bounds[pass.end_degree];
    const auto add_splits = [&](auto forward, auto backward) HWY_ATTR __attribute__((always_inline)) {
      const double* a_rows = settled(pass.a + row);
      const double* b_rows = settled(pass.b + row);
      const double* a_columns = settled(pass.a + column);
      const double* b_columns = settled(pass.b + column);
      const auto add_split = [&](Sums<N, Rows * Columns> & ahead, Sums<N, Rows * Columns> & back) HWY_ATTR
          __attribute__((always_inline)) {
        const auto both =
            std::bit_cast<BlockTable::Split>(settled(std::bit_cast<std::uint64_t>(*split)));  // one load
        const std::size_t rows = run.row_blocks[both.left];
        const std::size_t columns = run.column_blocks[both.right];
        if constexpr (forward)
          add(ahead, at_place<1>(a_rows, rows), at_place<1>(b_columns, columns), run.low);
        if constexpr (backward)
          add(back, at_place<1>(b_rows, rows), at_place<1>(a_columns, columns), run.low);
      };
      if constexpr (copies == 4) {
        if (bounds[pass.first_degree] % 2 != 0) {
          add_split(sums_[2], sums_[3]);
          if (++split == end) return;
        }
        do {
          add_split(sums_[0], sums_[1]);
          if (++split == end) return;
          add_split(sums_[2], sums_[3]);
        } while (++split != end);
      } else {
        do {
          add_split(sums_[0], sums_[copies - 1]);
        } while (++split != end);
      }
    };
    if (HWY_LIKELY(pass.ways == Ways::both)) return add_splits(std::true_type(), std::true_type());
    if (pass.ways == Ways::forward) return add_splits(std::true_type(), std::false_type());
    add_splits(std::false_type(), std::true_type());
  }

  static HWY_INLINE void add(Sums<N, Rows * Columns>& to, const double* rows, const double* columns,
                             std::ptrdiff_t low) {
    // The shorter side stays in registers.
    if constexpr (Rows < Columns) {
      N held[Rows];
#pragma GCC unroll 32
      for (int r = 0; r < Rows; ++r) held[r] = N::broadcast(rows[r], rows[r + low]);
#pragma GCC unroll 32
      for (int c = 0; c < Columns; ++c) {
        const N factor = N::load(columns + c * N::width, low);
#pragma GCC unroll 32
        for (int r = 0; r < Rows; ++r) to.sums[r * Columns + c].add_product(held[r], factor);
      }
    } else {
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
  }

  // The lanes of one vector of a row, as far as the block reaches.
  template <class Visit>
  static HWY_INLINE void for_each_lane(int vector, int columns, const Visit& visit) {
#pragma GCC unroll 8
    for (int lane = 0; lane < N::width; ++lane) {
      if (vector + 1 == Columns && lane > 0 && vector * N::width + lane >= columns) return;
      visit(lane);
    }
  }

  HWY_INLINE void add_to(double* out, int columns, std::ptrdiff_t low, bool accumulate) const {
#pragma GCC unroll 32
    for (int c = 0; c + 1 < Columns; ++c) add_at(out + c * N::width, sums_[0].sums[c], low, accumulate);
    for_each_lane(
        Columns - 1, columns, [&](int lane) HWY_ATTR __attribute__((always_inline)) {
          add_at(out + row_size - N::width + lane, sums_[0].sums[Columns - 1].lane(lane), low, accumulate);
        });
  }

  HWY_INLINE void fold(const BlockRun& run, double* block, std::size_t row, std::size_t column,
                       int columns) const {
    const std::size_t step = run.fold_step;
    const std::ptrdiff_t low = run.low;
    double* out = at_place<1>(block, -run.first_fold);
    const Place* folds = run.folds + row * step + column;
    if constexpr (N::registers == 1) {
#pragma GCC unroll 32
      for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 32
        for (int c = 0; c < Columns; ++c) {
          for_each_lane(
              c, columns, [&](int lane) HWY_ATTR __attribute__((always_inline)) {
                add_at(at_place<1>(out, folds[c * N::width + lane]),
                       sums_[0].sums[r * Columns + c].lane(lane), low);
              });
        }
        folds += step;
      }
    } else {  // a loop, since the code for each double-double sum is long
      alignas(64) double words[N::registers * Rows * row_size];
#pragma GCC unroll 32
      for (int i = 0; i < Rows * Columns; ++i) sums_[0].sums[i].store(words + i * N::width, Rows * row_size);
      for (int c = 0; c < columns; ++c) {
#pragma GCC unroll 32
        for (int r = 0; r < Rows; ++r)
          add_at(at_place<1>(out, folds[r * step + c]), One::load(words + r * row_size + c, Rows * row_size),
                 low);
      }
    }
  }

  Sums<N, Rows * Columns> sums_[copies];
};

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
