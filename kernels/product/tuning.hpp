// Every constant that only the speed of a product depends on. Each was measured with AVX2, and follows for
// AVX-512 from its registers. A change moves the last bits of results. See docs/kernels.md.
#pragma once

#include <cstddef>

#include "kernels/product/job.hpp"

namespace tunescan::da {

template <class T>
struct ByFormat {
  T single;
  T batch;
  T wide_single;  // in double-double
  T wide_batch;

  constexpr const T& of(int lanes, bool wide) const {
    return wide ? (lanes == 1 ? wide_single : wide_batch) : (lanes == 1 ? single : batch);
  }
};

// Lengths of a strip of the result.
struct StripLengths {
  int held;      // the longest that stays in registers
  int doubled;   // the longest that is kept twice, since it has too few sums to hide the latency of an FMA
  int one_pass;  // the longest with code for every pair of lengths; past it that would outgrow the cache
  int halved;    // the longest of which each half stays in registers
  int tile;      // how many coefficients of an operand stay in registers when the strip is longer still
};

// The largest tile of an outer product. Sums and columns count vectors.
struct OuterTiles {
  int sums;
  int columns;
  int rows;
};

struct Tuning {
  int registers;
  ByFormat<int> pair_rows;
  int complex_pair_rows;
  ByFormat<StripLengths> strips;
  OuterTiles outer;
  OuterTiles wide_outer;
};

// The portable code is kept small, since it is seldom run.
inline constexpr Tuning portable_tuning{
    .registers = 16,
    .pair_rows = {3, 1, 1, 1},
    .complex_pair_rows = 2,
    .strips = {{5, 1, 11, 0, 5}, {5, 1, 11, 0, 5}, {3, 0, 1, 0, 3}, {3, 0, 1, 0, 3}},
    .outer = {6, 3, 3},
    .wide_outer = {2, 2, 2}};

inline constexpr Tuning avx2_tuning{
    .registers = 16,
    .pair_rows = {4, 3, 2, 1},
    .complex_pair_rows = 2,
    .strips = {{22, 8, 6, 0, 8}, {13, 3, 11, 26, 7}, {6, 0, 1, 0, 4}, {3, 0, 1, 0, 3}},
    .outer = {12, 4, 6},
    .wide_outer = {4, 2, 4}};

inline constexpr Tuning avx512_tuning{
    .registers = 32,
    .pair_rows = {4, 4, 2, 2},
    .complex_pair_rows = 2,
    .strips = {{22, 8, 6, 0, 8}, {13, 7, 11, 26, 11}, {6, 0, 1, 0, 4}, {3, 0, 1, 0, 3}},
    .outer = {12, 3, 6},
    .wide_outer = {4, 2, 4}};

constexpr const Tuning& tuning(SimdTarget target) {
  return target == SimdTarget::avx512 ? avx512_tuning
         : target == SimdTarget::avx2 ? avx2_tuning
                                      : portable_tuning;
}

// What a pass over strips may read, so that the next finds them in the first-level cache.
inline constexpr unsigned cached_bytes = 24 * 1024;
// Pairs are taken for all degrees at once as far as a series is this small, and then for one degree at a
// time.
inline constexpr std::size_t small_series_bytes = std::size_t{16} * 1024;
// How much of an operand goes by all rows of pairs before the next part does.
inline constexpr std::size_t column_bytes = std::size_t{6} * 1024;
// How many neighbouring heads read much the same blocks.
inline constexpr std::size_t heads_alike = 16;
// Outer products with more entries and splits than these are summed in a panel, so many splits at a time.
inline constexpr int most_tiled_entries = 150;
inline constexpr std::size_t splits_together = 20;

struct ProductUse {
  bool complex = false;
  // Each term has an operand with few degrees. Only for single series, since in a batch the degrees depend on
  // the other lanes.
  bool narrow = false;
};
constexpr int most_narrow_degrees(int order) { return order / 4; }

ProductKernel choose_kernel(int variables, int order, const Format& format, ProductUse use);
// Into how many parts a product may be cut for threads.
int most_shares(int variables, int order, ProductKernel kernel);

}  // namespace tunescan::da
