// The order of the coefficients in a series, in memory and in the archive.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tunescan::da {

inline constexpr int max_order = 250;
inline constexpr int max_variables = 64;

using Powers = std::span<const std::uint8_t>;

// C(order + variables, variables), as a double so that it can be asked of any request.
double monomial_count(int variables, int order);

// Graded lexicographic order: 1, x, y, x^2, xy, y^2, ... A lower order is a prefix of a higher one.
class Monomials {
 public:
  Monomials(int variables, int order);

  int variables() const { return variables_; }
  int order() const { return order_; }
  std::size_t size() const { return starts_.back(); }
  // The index of the first monomial of `degree`, for 0 <= degree <= order + 1.
  std::size_t start(int degree) const { return starts_[degree]; }
  std::size_t count(int degree) const { return starts_[degree + 1] - starts_[degree]; }
  Powers powers(std::size_t index) const {
    return {powers_.data() + index * variables_, static_cast<std::size_t>(variables_)};
  }
  int degree(std::size_t index) const;
  // Needs one power for each variable, and a total of at most order().
  std::size_t index(Powers powers) const;
  // The number of monomials in `variables` variables with a total degree below `degree`.
  std::size_t count_below(int variables, int degree) const {
    return count_below_[variables * (order_ + 2) + degree];
  }
  // Calls visit(j, index of monomial i times monomial j) for each j from degree `low` to `high`.
  template <class Visit>
  void for_each_product(std::size_t i, int low, int high, const Visit& visit) const {
    std::size_t product = 0;
    for (std::size_t j = start(low); j < start(high + 1); ++j) {
      // While only the last two powers change, the products are neighbours too.
      product = variables_ > 1 && powers(j).back() > 0 ? product + 1 : product_index(i, j);
      visit(j, product);
    }
  }

 private:
  std::size_t product_index(std::size_t i, std::size_t j) const;

  int variables_;
  int order_;
  std::vector<std::size_t> count_below_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint8_t> powers_;
};

}  // namespace tunescan::da
