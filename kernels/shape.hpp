// The tables for a number of variables and an order. Built once, then shared read-only between threads.
#pragma once

#include <vector>

#include "kernels/monomials.hpp"
#include "kernels/product_table.hpp"
#include "kernels/sparse_operator.hpp"

namespace tunescan::da {

class Shape : public Monomials {
 public:
  Shape(int variables, int order);
  static double bytes(int variables, int order);

  const ProductTable& products() const { return products_; }
  const SparseOperator& derivative(int variable) const { return derivatives_.at(variable); }
  // The index of monomial `index` times `variable`. Needs a monomial below the order.
  std::size_t raised(std::size_t index, int variable) const { return derivatives_[variable].sources[index]; }

 private:
  ProductTable products_;
  std::vector<SparseOperator> derivatives_;
};

}  // namespace tunescan::da
