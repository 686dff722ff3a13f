// The plain interface to the SIMD code other than the product, which has a folder of its own.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/format.hpp"
#include "kernels/group_table.hpp"
#include "kernels/product/job.hpp"
#include "kernels/sparse_operator.hpp"

namespace tunescan::da {

// A run of `size` doubles that starts at a coefficient. `out` may be `a`.
struct ElementJob {
  double* out;
  const double* a;
  const double* b;
  std::size_t size;
  std::ptrdiff_t low;
  bool accumulate;
  bool negative;
};

struct Factor {
  alignas(64) std::array<double, 2 * batch_lanes> words;  // the high words, then the low ones
};

struct Addend {
  Factor factor;
  const double* data;
  bool permuted = false;  // then coefficient i is read at permutation[i]
};

// A linear combination, for the coefficients from `first` to `end`. No permuted addend may be `out`.
struct CombinationJob {
  std::span<const Addend> addends;
  const std::uint32_t* permutation;
  double* out;
  std::size_t first;
  std::size_t end;
  std::ptrdiff_t low;
};

// The given rows of a sum of products within groups. The operands' degrees are ignored.
struct GroupProductJob {
  const GroupTable* table;
  GroupSplits splits;
  std::span<const SignedProduct> terms;
  std::span<const std::uint32_t> rows;
  double* out;
  std::ptrdiff_t low;
  bool accumulate;
};

struct Kernels {
  void (*scale)(const ElementJob& job, const Factor& factor);  // a times the factor; b is unused
  void (*multiply_elements)(const ElementJob& job);
  void (*divide_elements)(const ElementJob& job);  // never accumulates or negates
  void (*apply)(const SparseOperator& op, std::size_t first_row, std::size_t end_row, const double* in,
                double* out, std::ptrdiff_t low);
  void (*combine)(const CombinationJob& job);
  void (*group_product)(const GroupProductJob& job);
};

// Throws std::invalid_argument if this processor lacks the target.
Kernels select_kernels(const Format& format);

}  // namespace tunescan::da
