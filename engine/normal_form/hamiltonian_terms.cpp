#include "engine/normal_form/hamiltonian_terms.hpp"

#include <algorithm>

namespace tunescan::engine {

// Each is a monomial of the map times a coordinate that comes no later than its own first one.
std::vector<std::vector<std::uint8_t>> hamiltonian_terms(const da::Monomials& monomials, int planes,
                                                         int order) {
  std::vector<std::vector<std::uint8_t>> terms;
  for (int degree = 1; degree <= order; ++degree) {
    for (int v = 0; v < 2 * planes; ++v) {
      for (std::size_t i = monomials.start(degree); i < monomials.start(degree + 1); ++i) {
        const da::Powers powers = monomials.powers(i);
        const auto first = std::ranges::find_if(powers, [](int power) { return power > 0; }) - powers.begin();
        if (first >= v && first / 2 < planes) ++terms.emplace_back(powers.begin(), powers.end())[v];
      }
    }
  }
  return terms;
}

std::size_t hamiltonian_term_count(int planes, int knobs, int order) {
  return static_cast<std::size_t>(da::monomial_count(2 * planes + knobs, order + 1) -
                                  da::monomial_count(knobs, order + 1) -
                                  2 * planes * da::monomial_count(knobs, order));
}

}  // namespace tunescan::engine
