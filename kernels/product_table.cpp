#include "kernels/product_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace tunescan::da {
namespace {

// With one variable there is no pair to split, and every strip is one monomial.
int prefix_variables(int variables) { return variables == 1 ? 1 : variables - 2; }

// Steps through the divisors of a monomial; false after the last.
bool next_divisor(std::vector<std::uint8_t>& divisor, Powers monomial) {
  for (std::size_t v = divisor.size(); v-- > 0;) {
    if (divisor[v]++ < monomial[v]) return true;
    divisor[v] = 0;
  }
  return false;
}

void append_splits(const Monomials& prefixes, std::size_t prefix, std::vector<ProductTable::Split>& splits) {
  const Powers whole = prefixes.powers(prefix);
  std::vector<std::uint8_t> left(whole.size());
  std::vector<std::uint8_t> right(whole.size());
  const auto first = static_cast<std::ptrdiff_t>(splits.size());
  do {
    for (std::size_t v = 0; v < whole.size(); ++v) right[v] = whole[v] - left[v];
    splits.push_back({static_cast<std::uint32_t>(prefixes.index(left)),
                      static_cast<std::uint32_t>(prefixes.index(right))});
  } while (next_divisor(left, whole));
  std::sort(splits.begin() + first, splits.end(), [](auto a, auto b) { return a.left < b.left; });
}

}  // namespace

double ProductTable::bytes(int variables, int order) {
  const int prefix = prefix_variables(variables);
  return sizeof(Split) * monomial_count(2 * prefix, order) +
         monomial_count(prefix, order) * (4.0 * order + prefix + 16) + 4 * monomial_count(prefix + 1, order);
}

ProductTable::ProductTable(const Monomials& monomials)
    : prefixes(prefix_variables(monomials.variables()), monomials.order()),
      longest_strip(monomials.variables() == 1 ? 1 : monomials.order() + 1) {
  const double split_count = monomial_count(2 * prefixes.variables(), prefixes.order());
  if (split_count > 4e9 || monomials.size() * sizeof(double) > UINT32_MAX) {
    throw std::invalid_argument("the multiplication table of order " + std::to_string(monomials.order()) +
                                " in " + std::to_string(monomials.variables()) + " variables is too large");
  }
  splits.reserve(static_cast<std::size_t>(split_count));
  for (std::size_t prefix = 0; prefix < prefixes.size(); ++prefix) {
    std::size_t split = splits.size();
    append_splits(prefixes, prefix, splits);
    split_rows.push_back(split_starts.size());
    for (int degree = 0; degree <= prefixes.degree(prefix) + 1; ++degree) {
      while (split < splits.size() && splits[split].left < prefixes.start(degree)) ++split;
      split_starts.push_back(split);
    }
  }
  std::vector<std::uint8_t> powers(monomials.variables());
  for (std::size_t prefix = 0; prefix < prefixes.size(); ++prefix) {
    strip_rows.push_back(strip_starts.size());
    std::ranges::copy(prefixes.powers(prefix), powers.begin());
    for (int length = 1; length <= std::min(longest_strip, prefixes.order() + 1 - prefixes.degree(prefix));
         ++length) {
      if (monomials.variables() > 1) powers[prefixes.variables()] = length - 1;
      strip_starts.push_back(monomials.index(powers) * sizeof(double));
    }
  }
  for (Split& split : splits) split = {strip_rows[split.left], strip_rows[split.right]};
}

}  // namespace tunescan::da
