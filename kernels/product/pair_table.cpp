#include "kernels/product/pair_table.hpp"

namespace tunescan::da {

double PairTable::bytes(int variables, int order) {
  double pairs = 0;
  for (int degree = 0; 2 * degree <= order; ++degree) {
    const double below = degree == 0 ? 0 : monomial_count(variables, degree - 1);
    pairs +=
        (monomial_count(variables, degree) - below) * (monomial_count(variables, order - degree) - below);
  }
  return sizeof(Place) * pairs + variables * monomial_count(variables, order);
}

PairTable::PairTable(int variables, int order) : monomials_(variables, order) {
  std::size_t size = 0;
  for (int degree = 0; 2 * degree <= order; ++degree) {
    rows_.push_back({size, monomials_.start(order - degree + 1) - monomials_.start(degree)});
    size += rows_.back().length * monomials_.count(degree);
  }
  places_.reserve(size);
  for (int degree = 0; 2 * degree <= order; ++degree) {
    for (std::size_t row = monomials_.start(degree); row < monomials_.start(degree + 1); ++row) {
      monomials_.for_each_product(
          row, degree, order - degree,
          [&](std::size_t /*column*/, std::size_t product) { places_.push_back(product * sizeof(double)); });
    }
  }
}

}  // namespace tunescan::da
