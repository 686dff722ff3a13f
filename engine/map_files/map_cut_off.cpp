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

// The derivative by `variable`, degree by degree, at a point that favours no term. It takes the terms that
// have the degree `limited` in the variables whose powers stop below `order`.
std::vector<Part> slope(const std::vector<MapTerm>& terms, int variable, const Powers& limits, int order,
                        int limited) {
  std::vector<Part> parts(order);
  for (const MapTerm& term : terms) {
    const int degree = total_degree(term.powers);
    if (term.powers[variable] == 0 || degree > order) continue;
    double value = term.value.hi * term.powers[variable];
    int in_limited = 0;
    for (int v = 0; v < limits.size(); ++v) {
      const double coordinate = 1 / std::sqrt(1.1 + 0.1 * v);
      for (int power = term.powers[v] - (v == variable ? 1 : 0); power > 0; --power) value *= coordinate;
      if (limits[v] < order) in_limited += term.powers[v];
    }
    if (in_limited != limited) continue;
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

// Of a bracket, relative to the sum of the sizes of its terms.
double bracket_rounding(const MapTable& table) {
  constexpr double of_the_code = 1e-9;
  constexpr double margin = 20;  // the linear terms may happen to round ten times better than others
  double printed = 0;
  for (const MapTerm& term : table.components.back()) {
    if (total_degree(term.powers) == 1 && std::abs(term.value.hi) > of_the_code)
      printed = std::max(printed, term.uncertainty / std::abs(term.value.hi));
  }
  return std::max(of_the_code, margin * printed);
}

bool lacks_last_terms(const MapFile& file) {
  const auto& components = file.table.components;
  const int size = static_cast<int>(components.size());
  if (size % 2 != 0 || size > file.table.variables || components.back().empty()) return false;
  const int order = *std::min_element(file.power_limits.begin(), file.power_limits.begin() + size);
  // Parameters of a lower order are complete to their first power, and so is the bracket.
  const int lowest_limit = *std::min_element(file.power_limits.begin(), file.power_limits.end());
  const int most_limited = lowest_limit < order ? std::min(1, lowest_limit) : 0;
  const std::vector<MapTerm>& q = components[size - 2];
  const std::vector<MapTerm>& p = components[size - 1];
  std::vector<Part> bracket(order);
  for (int v = 0; v < size; ++v) {
    for (int of_q = 0; of_q <= most_limited; ++of_q) {
      const std::vector<Part> q_slope = slope(q, v, file.power_limits, order, of_q);
      for (int of_p = 0; of_q + of_p <= most_limited; ++of_p) {
        add_product(bracket, v % 2 == 0 ? 1 : -1, q_slope, slope(p, v ^ 1, file.power_limits, order, of_p));
      }
    }
  }
  // A map that is damped, or not in canonical variables, fails in its linear part and tells nothing.
  const double rounding = bracket_rounding(file.table);
  constexpr double noise = 1e-12;  // a bracket may consist of nothing but terms that should be zero
  for (int degree = 0; degree < order; ++degree) {
    const double defect = std::abs(bracket[degree].value - (degree == 0 ? 1 : 0));
    if (defect <= rounding * bracket[degree].size + noise) continue;
    if (degree == 0) return bracket[0].value == 0;
    return degree + 1 >= total_degree(p.back().powers);
  }
  return false;
}

}  // namespace

void require_last_terms(const MapLines& end, const MapFile& file) {
  if (end.after_blank() || !lacks_last_terms(file)) return;
  end.fail(
      "the file seems to be cut off: the map is symplectic only below the order at which it ends; if it is "
      "whole, add a blank line at its end");
}

}  // namespace tunescan::engine
