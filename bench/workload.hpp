// One operation on fixed operands, and the libraries that can be timed on it.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "bench/settings.hpp"
#include "kernels/double_double.hpp"
#include "kernels/shape.hpp"

namespace tunescan::bench {

// The coefficients of some series, each in the order of da::Monomials.
using Table = std::vector<std::vector<da::DoubleDouble>>;

enum class Operation {
  product,          // of two operands
  complex_product,  // operands and result are real and imaginary parts in turn
  divide,
  sqrt,
  exp,
  log,
  sin,
  atan,
  compose,  // the first half of the operands with the second
  invert,
  flow  // exp(L) of each variable, for the field that the operands give
};

// Dense, with random doubles for coefficients that are the same in every run.
struct Workload {
  Workload(Operation what, Size size);
  std::size_t result_count() const;

  Operation operation;
  std::shared_ptr<const da::Shape> shape;
  Table operands;
};

// A workload in one library's own data structures.
class Trial {
 public:
  virtual ~Trial() = default;
  virtual void run() = 0;
  // Of the last run.
  virtual Table result() const = 0;
};

using Contender = std::function<std::unique_ptr<Trial>(const Workload&)>;

}  // namespace tunescan::bench
