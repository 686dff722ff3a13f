// The plain interface to the SIMD code. Only simd_kernels.cpp and the -inl.h files know Highway.
//
// Coefficient i of lane l is the double at i * lanes + l. In double-double its low word is `low` doubles on.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/group_table.hpp"
#include "kernels/lanes.hpp"
#include "kernels/product_table.hpp"
#include "kernels/simd_target.hpp"
#include "kernels/sparse_operator.hpp"

namespace tunescan::da {

struct Format {
  int lanes = batch_lanes;  // batch_lanes, or 1 to vectorise within each series
  bool double_double = false;
  SimdTarget target = SimdTarget::portable;
};

// Both ends included; empty if low > high.
struct Degrees {
  int low = 0;
  int high = max_order;

  bool empty() const { return low > high; }
  bool contains(int degree) const { return low <= degree && degree <= high; }
  friend Degrees operator&(Degrees a, Degrees b) {
    return {a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
  }
};

inline constexpr Degrees no_degrees{1, 0};
inline constexpr Degrees from_degree(int low) { return {low, max_order}; }
inline constexpr Degrees up_to_degree(int high) { return {0, high}; }
inline constexpr Degrees only_degree(int degree) { return {degree, degree}; }

struct Operand {
  const double* data;
  Degrees degrees;  // nothing outside them is read
};

struct SignedProduct {
  Operand a;
  Operand b;
  bool negative;
};

inline constexpr std::size_t most_product_terms = 32;  // in one job, so that lists of them fit on the stack

// Some degrees of a sum of products, or share `part` of `parts` of it.
struct ProductJob {
  const ProductTable* table;
  std::span<const SignedProduct> terms;
  double* out;  // may be an operand whose degrees end below `degrees`
  std::ptrdiff_t low;
  Degrees degrees;
  Degrees accumulated;  // those in which `out` has values to add to
  int part;
  int parts;
};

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
  void (*product)(const ProductJob& job);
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
