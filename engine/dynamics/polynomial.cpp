#include "engine/dynamics/polynomial.hpp"

#include <map>

namespace tunescan::engine {

Coordinates values_at(const MapTable& table, const Coordinates& point, int low, int high) {
  const std::size_t row = high + 1;
  std::vector<double> powers(table.variables * row, 1);
  for (std::size_t v = 0; v < table.variables; ++v) {
    for (int k = 1; k <= high; ++k)
      powers[v * row + k] = v < point.size() ? powers[v * row + k - 1] * point[v] : 0;
  }
  Coordinates values;
  for (const std::vector<MapTerm>& component : table.components) {
    double& sum = values.emplace_back();
    for (const MapTerm& term : component) {
      const int degree = total_degree(term.powers);
      if (degree < low || degree > high) continue;
      double product = term.value.hi;
      for (std::size_t v = 0; v < term.powers.size(); ++v) product *= powers[v * row + term.powers[v]];
      sum += product;
    }
  }
  return values;
}

Polynomial::Polynomial(const MapTable& table, int variables, int low, int high)
    : values_(table.components.size()) {
  std::map<std::pair<int, int>, int> known;
  for (const std::vector<MapTerm>& component : table.components) {
    auto& terms = components_.emplace_back();
    for (const MapTerm& term : component) {
      const int degree = total_degree(term.powers);
      if (degree < low || degree > high) continue;
      if (std::accumulate(term.powers.begin(), term.powers.begin() + variables, 0) < degree) continue;
      int monomial = 0;
      for (int v = 0; v < variables; ++v) {
        for (int k = 0; k < term.powers[v]; ++k) {
          const auto [place, added] = known.try_emplace({monomial, v}, static_cast<int>(known.size()) + 1);
          if (added) factors_.push_back(place->first);
          monomial = place->second;
        }
      }
      terms.emplace_back(monomial, term.value.hi);
    }
  }
  monomials_.assign(factors_.size() + 1, 1);
}

const Coordinates& Polynomial::operator()(const Coordinates& point) {
  for (std::size_t i = 0; i < factors_.size(); ++i)
    monomials_[i + 1] = monomials_[factors_[i].first] * point[factors_[i].second];
  for (std::size_t c = 0; c < values_.size(); ++c) {
    double sum = 0;
    for (const auto& [monomial, coefficient] : components_[c]) sum += coefficient * monomials_[monomial];
    values_[c] = sum;
  }
  return values_;
}

}  // namespace tunescan::engine
