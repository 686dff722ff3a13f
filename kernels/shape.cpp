#include "kernels/shape.hpp"

namespace tunescan::da {

Shape::Shape(int variables, int order)
    : Monomials(variables, order), products_(*this), derivatives_(variables) {
  for (std::size_t i = 0; i < start(order); ++i) {
    std::vector<std::uint8_t> source(powers(i).begin(), powers(i).end());
    for (int v = 0; v < variables; ++v) {
      ++source[v];
      derivatives_[v].add(index(source), source[v]);
      derivatives_[v].end_row();
      --source[v];
    }
  }
  for (SparseOperator& derivative : derivatives_) derivative.degree_shift = -1;
}

double Shape::bytes(int variables, int order) {
  constexpr double per_entry =
      2 * (sizeof(DoubleDouble) + 2 * sizeof(std::uint32_t)) + 1;  // vectors grow by doubling
  return ProductTable::bytes(variables, order) + per_entry * variables * monomial_count(variables, order);
}

}  // namespace tunescan::da
