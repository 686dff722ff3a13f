#include "kernels/monomials.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace tunescan::da {
namespace {

// Steps to the next monomial of the same degree; false after the last.
bool advance(std::vector<std::uint8_t>& powers) {
  const int last = static_cast<int>(powers.size()) - 1;
  int donor = last - 1;
  while (donor >= 0 && powers[donor] == 0) --donor;
  if (donor < 0) return false;
  const int moved = powers[last] + 1;
  powers[last] = 0;
  --powers[donor];
  powers[donor + 1] = moved;
  return true;
}

}  // namespace

double monomial_count(int variables, int order) {
  double count = 1;
  for (int v = 1; v <= variables; ++v) count = count * (static_cast<double>(order) + v) / v;
  return std::round(count);
}

Monomials::Monomials(int variables, int order) : variables_(variables), order_(order) {
  if (variables < 0 || variables > max_variables || order < 0 || order > max_order ||
      monomial_count(variables, order) > 1e8) {
    throw std::invalid_argument("cannot hold series of order " + std::to_string(order) + " in " +
                                std::to_string(variables) + " variables");
  }
  for (int v = 0; v <= variables; ++v) {
    count_below_.push_back(0);
    for (int d = 0; d <= order; ++d) count_below_.push_back(static_cast<std::size_t>(monomial_count(v, d)));
  }
  for (int d = 0; d <= order + 1; ++d) starts_.push_back(count_below(variables, d));
  if (variables == 0) return;
  powers_.reserve(size() * variables);
  for (int d = 0; d <= order; ++d) {
    std::vector<std::uint8_t> powers(variables);
    powers.front() = d;
    do {
      powers_.insert(powers_.end(), powers.begin(), powers.end());
    } while (advance(powers));
  }
}

int Monomials::degree(std::size_t index) const {
  return static_cast<int>(std::upper_bound(starts_.begin(), starts_.end(), index) - starts_.begin()) - 1;
}

std::size_t Monomials::index(Powers powers) const {
  std::size_t index = 0;
  int tail_degree = 0;
  for (int v = variables_ - 1; v >= 0; --v) {
    tail_degree += powers[v];
    index += count_below(variables_ - v, tail_degree);
  }
  return index;
}

std::size_t Monomials::product_index(std::size_t i, std::size_t j) const {
  std::size_t index = 0;
  int tail_degree = 0;
  for (int v = variables_ - 1; v >= 0; --v) {
    tail_degree += powers(i)[v] + powers(j)[v];
    index += count_below(variables_ - v, tail_degree);
  }
  return index;
}

}  // namespace tunescan::da
