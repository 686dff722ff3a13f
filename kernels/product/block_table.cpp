#include "kernels/product/block_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace tunescan::da {

double BlockTable::bytes(int variables, int order, int tail_variables) {
  const int head = variables - tail_variables;
  return sizeof(Split) * monomial_count(2 * head, order) +
         monomial_count(head, order) * (4.0 * order + head + 24) +
         sizeof(Place) * monomial_count(head + 1, order) + PairTable::bytes(tail_variables, order);
}

BlockTable::BlockTable(const Monomials& monomials, int tail_variables)
    : heads_(monomials.variables() - tail_variables, monomials.order()),
      tails_(tail_variables, monomials.order()) {
  if (monomial_count(2 * heads_.variables(), heads_.order()) > UINT32_MAX) {
    throw std::invalid_argument("the multiplication table of order " + std::to_string(monomials.order()) +
                                " in " + std::to_string(monomials.variables()) + " variables is too large");
  }
  list_blocks(monomials);
  list_splits();
}

void BlockTable::list_blocks(const Monomials& monomials) {
  std::vector<std::uint8_t> powers(monomials.variables());
  for (std::size_t head = 0; head < heads_.size(); ++head) {
    first_block_.push_back(blocks_.size());
    std::ranges::copy(heads_.powers(head), powers.begin());
    for (int tail_degree = 0; tail_degree <= monomials.order() - heads_.degree(head); ++tail_degree) {
      powers[heads_.variables()] = tail_degree;
      blocks_.push_back(monomials.index(powers) * sizeof(double));
    }
  }
}

void BlockTable::list_splits() {
  std::vector<std::uint32_t> next;  // for each head, where its next split goes
  std::uint32_t count = 0;
  for (std::size_t head = 0; head < heads_.size(); ++head) {
    next.push_back(count);
    std::uint32_t divisors = 1;
    for (const int power : heads_.powers(head)) divisors *= power + 1;
    count += divisors;
  }
  splits_.resize(count);
  for (int degree = 0; degree <= heads_.order(); ++degree) {
    for (std::size_t i = 0; i < heads_.count(degree); ++i)
      first_bound_.push_back(bounds_.size() + i * (degree + 2));
    bounds_.resize(bounds_.size() + heads_.count(degree) * (degree + 2));
    for (int left_degree = 0; left_degree <= degree + 1; ++left_degree) {
      for (std::size_t head = heads_.start(degree); head < heads_.start(degree + 1); ++head)
        bounds_[first_bound_[head] + left_degree] = next[head];
      if (left_degree > degree) break;
      const int right_degree = degree - left_degree;
      for (std::size_t left = heads_.start(left_degree); left < heads_.start(left_degree + 1); ++left) {
        heads_.for_each_product(left, right_degree, right_degree, [&](std::size_t right, std::size_t head) {
          splits_[next[head]++] = {first_block_[left], first_block_[right]};
        });
      }
    }
  }
}

}  // namespace tunescan::da
