// What a product kernel is given. See docs/kernels.md for the rules that it must keep.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/degrees.hpp"
#include "kernels/format.hpp"

namespace tunescan::da {

class BlockTable;
class PairTable;

enum class ProductMethod { reference, line, quadratic, pairs, strips, outer };

struct ProductKernel {
  ProductMethod method = ProductMethod::reference;
  int tail_variables = 0;  // of the table of blocks, if the method has one

  friend bool operator==(ProductKernel, ProductKernel) = default;
};

struct Operand {
  const double* data;
  Degrees degrees;                    // nothing outside them reaches the result
  const double* imaginary = nullptr;  // only for a complex routine
};

struct SignedProduct {
  Operand a;
  Operand b;
  bool negative;
  bool square = false;  // then `b` is `a`, and a kernel may take each pair once
};

inline constexpr std::size_t most_product_terms = 32;  // in one job, so that lists of them fit on the stack

// Those that the kernel has no use for are null.
struct ProductTables {
  const Monomials* monomials = nullptr;
  const PairTable* pairs = nullptr;
  const BlockTable* blocks = nullptr;
};

// Some degrees of a sum of products, or share `part` of `parts` of it.
struct ProductJob {
  ProductTables tables;
  std::span<const SignedProduct> terms;  // at least one
  double* out;                           // may be an operand whose degrees end below `degrees`
  double* imaginary_out;
  std::ptrdiff_t low;
  Degrees degrees;
  Degrees accumulated;  // those in which `out` has values to add to
  int part;
  int parts;
};

using ProductRoutine = void (*)(const ProductJob& job);

// Writes the product of two series that have all degrees. Only a complex one reads the imaginary parts.
using UnrolledRoutine = void (*)(const double* a, const double* a_imaginary, const double* b,
                                 const double* b_imaginary, double* out, double* out_imaginary);
// Gives null for a shape that has none.
using UnrolledSource = UnrolledRoutine (*)(int variables, int order, bool complex);

struct ProductRoutines {
  ProductRoutine real = nullptr;      // null if the method has none for the format
  ProductRoutine complex = nullptr;   // if null, a complex product is made of real ones
  UnrolledSource unrolled = nullptr;  // a shorter way to some of the same products
};

ProductRoutines product_routines(ProductMethod method, const Format& format);
// Each method has a file of its own.
ProductRoutines reference_routines(const Format& format);
ProductRoutines line_routines(const Format& format);
ProductRoutines quadratic_routines(const Format& format);
ProductRoutines pair_routines(const Format& format);
ProductRoutines strip_routines(const Format& format);
ProductRoutines outer_routines(const Format& format);
UnrolledSource unrolled_routines(const Format& format);

}  // namespace tunescan::da
