// The tables for a number of variables and an order. Built once, then shared read-only between threads.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "kernels/monomials.hpp"
#include "kernels/product/block_table.hpp"
#include "kernels/product/job.hpp"
#include "kernels/sparse_operator.hpp"

namespace tunescan::da {

class Shape : public Monomials {
 public:
  Shape(int variables, int order);
  // With the tables for single series. That for a batch is no larger than a few dozen of its series.
  static double bytes(int variables, int order);

  // Each is built when the first kernel asks for it.
  ProductTables product_tables(ProductKernel kernel) const;
  const SparseOperator& derivative(int variable) const { return derivatives_.at(variable); }
  // The index of monomial `index` times `variable`. Needs a monomial below the order.
  std::size_t raised(std::size_t index, int variable) const { return derivatives_[variable].sources[index]; }

 private:
  mutable std::mutex building_;
  mutable std::optional<PairTable> pairs_;
  mutable std::map<int, BlockTable> blocks_;  // by the variables in the tail
  std::vector<SparseOperator> derivatives_;
};

}  // namespace tunescan::da
