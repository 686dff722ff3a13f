#include "engine/map_files/map_cut_off.hpp"

#include <algorithm>
#include <cmath>

namespace tunescan::engine {
namespace {

// The terms of one degree at a point, and the sum of their sizes.
struct Part {
  double value = 0;
  double size = 0;
};

// The derivative by `variable`, degree by degree, at a point that favours no term.
std::vector<Part> slope(const std::vector<MapTerm>& terms, int variable, const std::vector<double>& point,
                        int order) {
  std::vector<Part> parts(order);
  for (const MapTerm& term : terms) {
    const int degree = total_degree(term.powers);
    if (term.powers[variable] == 0 || degree > order) continue;
    double value = term.value.hi * term.powers[variable] / point[variable];
    for (std::size_t v = 0; v < point.size(); ++v) value *= std::pow(point[v], term.powers[v]);
    parts[degree - 1].value += value;
    parts[degree - 1].size += std::abs(value);
  }
  return parts;
}

void add_product(std::vector<Part>& sum, double sign, const std::vector<Part>& a,
                 const std::vector<Part>& b) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    for (std::size_t j = 0; i + j < sum.size(); ++j) {
      sum[i + j].value += sign * a[i].value * b[j].value;
      sum[i + j].size += a[i].size * b[j].size;
    }
  }
}

}  // namespace

bool lacks_last_terms(const MapFile& file) {
  const auto& components = file.table.components;
  const int size = static_cast<int>(components.size());
  if (size % 2 != 0 || size > file.table.variables || components.back().empty()) return false;
  const int order = *std::min_element(file.power_limits.begin(), file.power_limits.begin() + size);
  std::vector<double> point;
  for (const int limit : file.power_limits) {
    point.push_back(limit < order ? 0 : 1 / std::sqrt(1.1 + 0.1 * static_cast<double>(point.size())));
  }

  const std::vector<MapTerm>& q = components[size - 2];
  const std::vector<MapTerm>& p = components[size - 1];
  std::vector<Part> bracket(order);
  for (int v = 0; v < size; ++v) {
    add_product(bracket, v % 2 == 0 ? 1 : -1, slope(q, v, point, order), slope(p, v ^ 1, point, order));
  }
  // A map that is damped, or not in canonical variables, fails in its linear part and tells nothing.
  constexpr double rounding = 1e-9;
  for (int degree = 0; degree < order; ++degree) {
    const double defect = std::abs(bracket[degree].value - (degree == 0 ? 1 : 0));
    if (defect <= rounding * bracket[degree].size) continue;
    if (degree == 0) return bracket[0].value == 0;
    return degree + 1 >= total_degree(p.back().powers);
  }
  return false;
}

}  // namespace tunescan::engine
