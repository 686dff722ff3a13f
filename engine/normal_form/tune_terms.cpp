#include "engine/normal_form/tune_terms.hpp"

#include "kernels/monomials.hpp"

namespace tunescan::engine {

std::vector<TuneTerm> tune_terms(int planes, int knobs, int order) {
  const da::Monomials amplitudes(planes, (order - 1) / 2);
  const da::Monomials settings(knobs, order - 1);
  std::vector<TuneTerm> terms;
  for (int degree = 0; degree < order; ++degree) {
    for (int pairs = degree / 2; pairs >= 0; --pairs) {
      const int rest = degree - 2 * pairs;
      for (auto a = amplitudes.start(pairs); a < amplitudes.start(pairs + 1); ++a) {
        for (auto k = settings.start(rest); k < settings.start(rest + 1); ++k) {
          TuneTerm term{{amplitudes.powers(a).begin(), amplitudes.powers(a).end()}, degree};
          for (const std::uint8_t power : settings.powers(k)) term.powers.push_back(power);
          terms.push_back(std::move(term));
        }
      }
    }
  }
  return terms;
}

std::size_t tune_term_count(int planes, int knobs, int order) {
  double count = 0;
  for (int pairs = 0; 2 * pairs < order; ++pairs) {
    count += da::monomial_count(planes - 1, pairs) * da::monomial_count(knobs, order - 1 - 2 * pairs);
  }
  return static_cast<std::size_t>(count);
}

}  // namespace tunescan::engine
