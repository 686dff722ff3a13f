#include "engine/dynamics/polynomial.hpp"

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

}  // namespace tunescan::engine
