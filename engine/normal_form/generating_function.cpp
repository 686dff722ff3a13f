#include "engine/normal_form/generating_function.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tunescan::engine {
namespace {

// How far the derivatives of a term may disagree on it, beside the terms of its degree. It allows for a map
// file with seven digits, of which three cancel.
constexpr double symplectic_mismatch = 1e-4;

bool is_resonant_term(const std::vector<Survivor>& survivors, std::size_t monomial, int lane) {
  const auto found = std::ranges::lower_bound(survivors, monomial, {}, &Survivor::monomial);
  return found != survivors.end() && found->monomial == monomial && found->resonance && found->lanes[lane];
}

}  // namespace

// Terms that are linear in the variables move the fixed point, which is a step of its own.
std::vector<PowerList> rdt_terms(int planes, int knobs, int order) {
  const da::Monomials monomials(2 * planes + knobs, order);
  std::vector<PowerList> terms;
  // Each monomial is once the product of a lower one and a variable from that one's last on.
  for (std::size_t i = monomials.start(2); i < monomials.size(); ++i) {
    const da::Powers lower = monomials.powers(i);
    int last = monomials.variables() - 1;
    while (lower[last] == 0) --last;
    for (int v = last; v < monomials.variables(); ++v) {
      PowerList powers(lower.begin(), lower.end());
      ++powers[v];
      if (std::accumulate(powers.begin(), powers.begin() + 2 * planes, 0) >= 2) terms.push_back(powers);
    }
  }
  return terms;
}

double rdt_term_count(int planes, int knobs, int order) {
  return da::monomial_count(2 * planes + knobs, order + 1) - da::monomial_count(knobs, order + 1) -
         2 * planes * da::monomial_count(knobs, order) - planes * (2 * planes + 1);
}

GeneratingFunction::GeneratingFunction(const Tables& tables, int order)
    : terms_(rdt_terms(tables.planes, tables.shape->variables() - 2 * tables.planes, order)) {
  const int size = 2 * tables.planes;
  for (const PowerList& powers : terms_) {
    degrees_.push_back(std::accumulate(powers.begin(), powers.end(), 0));
    signs_.push_back(std::accumulate(powers.begin(), powers.begin() + size, 0) % 2 == 1 ? 1 : -1);
    std::vector<Source>& sources = sources_.emplace_back();
    for (int v = 0; v < size; ++v) {
      if (powers[v] == 0) continue;
      // h+ is minus the conjugate of z. The derivative by h- is a term of the minus component.
      PowerList rest = powers;
      --rest[v];
      for (int q = 0; q < size && v % 2 == 0; q += 2) std::swap(rest[q], rest[q + 1]);
      sources.push_back({v / 2, tables.shape->index(rest), powers[v], v % 2 == 1});
    }
  }
}

std::vector<da::Complex> GeneratingFunction::coefficients(const NonlinearSteps& steps,
                                                          const Survivors& survivors, int lane,
                                                          bool hamiltonian) const {
  const da::Complex unknown(da::not_a_number, da::not_a_number);
  std::vector<da::Complex> values(terms_.size());
  std::vector<double> sizes(terms_.empty() ? 0 : degrees_.back() + 1);
  std::vector<double> mismatches = sizes;
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    const auto value_from = [&](const Source& source) {
      const da::Complex step = steps.generators[source.plane].at(source.monomial, lane);
      const double divisor = 2 * source.power * signs_[t];
      return da::Complex(-step.im / divisor, step.re / (source.conjugate ? -divisor : divisor));
    };
    const Source& first = sources_[t].front();
    values[t] = value_from(first);
    sizes[degrees_[t]] = std::max(sizes[degrees_[t]], magnitude(values[t]));
    for (std::size_t s = 1; s < sources_[t].size() && !hamiltonian; ++s) {
      mismatches[degrees_[t]] =
          std::max(mismatches[degrees_[t]], magnitude(value_from(sources_[t][s]) - values[t]));
    }
    if (is_resonant_term(survivors[first.plane], first.monomial, lane) &&
        steps.terms[first.plane].at(first.monomial, lane) != da::Complex())
      values[t] = unknown;
  }
  std::fill(values.begin() + symplectic_terms(sizes, mismatches), values.end(), unknown);
  return values;
}

// All terms of a degree may cancel to noise, so it is held to the size that the other degrees suggest too.
std::size_t GeneratingFunction::symplectic_terms(const std::vector<double>& sizes,
                                                 const std::vector<double>& mismatches) const {
  double growth = 0;
  for (int degree = 3; degree < sizes.size(); ++degree)
    growth = std::max(growth, std::pow(sizes[degree], 1.0 / (degree - 2)));
  for (int degree = 3; degree < sizes.size(); ++degree) {
    const double noise = symplectic_mismatch * symplectic_mismatch * std::pow(growth, degree - 2);
    if (mismatches[degree] > std::max(symplectic_mismatch * sizes[degree], noise))
      return std::ranges::lower_bound(degrees_, degree) - degrees_.begin();
  }
  return terms_.size();
}

}  // namespace tunescan::engine
