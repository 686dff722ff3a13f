#include "kernels/shape.hpp"

#include <algorithm>

#include "kernels/product/tuning.hpp"

namespace tunescan::da {

namespace {

double table_bytes(int variables, int order, ProductKernel kernel) {
  if (kernel.tail_variables > 0) return BlockTable::bytes(variables, order, kernel.tail_variables);
  return kernel.method == ProductMethod::pairs ? PairTable::bytes(variables, order) : 0;
}

}  // namespace

Shape::Shape(int variables, int order) : Monomials(variables, order), derivatives_(variables) {
  for (int v = 0; v < variables; ++v) {
    SparseOperator& derivative = derivatives_[v];
    derivative.degree_shift = -1;
    if (order == 0) continue;
    derivative.reserve(start(order));
    for_each_product(1 + v, 0, order - 1, [&](std::size_t row, std::size_t source) {
      derivative.add(source, powers(row)[v] + 1);
      derivative.end_row();
    });
  }
}

ProductTables Shape::product_tables(ProductKernel kernel) const {
  if (kernel.method != ProductMethod::pairs && kernel.tail_variables == 0) return {this};
  const std::lock_guard lock(building_);
  if (kernel.method == ProductMethod::pairs)
    return {this, pairs_ ? &*pairs_ : &pairs_.emplace(variables(), order())};
  return {this, nullptr,
          &blocks_.try_emplace(kernel.tail_variables, *this, kernel.tail_variables).first->second};
}

double Shape::bytes(int variables, int order) {
  constexpr double per_entry = sizeof(DoubleDouble) + 2 * sizeof(std::uint32_t) + 1;
  double total = per_entry * variables * monomial_count(variables, order);
  std::vector<ProductKernel> counted;
  for (const bool double_double : {false, true}) {
    for (const bool complex : {false, true}) {
      const ProductKernel kernel = choose_kernel(variables, order, {1, double_double}, {.complex = complex});
      if (std::ranges::count(counted, kernel) == 0)
        total += table_bytes(variables, order, counted.emplace_back(kernel));
    }
  }
  return total;
}

}  // namespace tunescan::da
