#include "engine/map_files/map_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/text/input_error.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {

MapShape make_shape(const MapLines& at, int variables, int parameters, int order) {
  if (variables == 0 || variables + parameters > max_file_variables) {
    at.fail(fmt::format("the header has {} variables and {} parameters; 1 to {} in all would fit", variables,
                        parameters, max_file_variables));
  }
  if (order > da::max_order) {
    at.fail(fmt::format("the header has order {}; at most {} would fit", order, da::max_order));
  }
  return {variables + parameters, parameters, order, Powers(variables + parameters, order)};
}

void MapBuilder::state_shape(const MapLines& at, const MapShape& shape) {
  if (stated_ && shape != shape_) {
    at.fail("this component's order or variables differ from the first one's: the file mixes two maps");
  }
  shape_ = shape;
  stated_ = true;
}

void MapBuilder::grow_to(int count) {
  terms_.resize(std::max(count, components()));
  seen_.resize(terms_.size());
}

void MapBuilder::add(const MapLines& at, int component, const Powers& powers,
                     const Coefficient& coefficient) {
  if (shape_.variables == 0) {
    shape_.variables = static_cast<int>(std::min<std::size_t>(powers.size(), max_file_variables));
  }
  if (powers.size() != shape_.variables) {
    at.fail_expecting(fmt::format("{} exponents", shape_.variables - shape_.parameters));
  }
  last_degree_ = total_degree(powers);
  if (const int highest = stated_ ? shape_.order : da::max_order; last_degree_ > highest) {
    at.fail(fmt::format("a term of order {}, where the highest can be {}", last_degree_, highest));
  }
  shape_.order = std::max(shape_.order, last_degree_);
  grow_to(component + 1);
  if (!seen_[component].insert(powers).second) {
    at.fail("an earlier row has the same exponents: the file is mixed up");
  }
  last_digits_ = coefficient.digits;
  most_digits_ = std::max(most_digits_, last_digits_);
  if (coefficient.value.hi != 0) terms_[component].push_back({powers, coefficient});
  imaginary_.resize(shape_.order + 1);
  if (std::abs(coefficient.imaginary) > imaginary_[last_degree_].size) {
    imaginary_[last_degree_] = {std::abs(coefficient.imaginary), at.place()};
  }
}

void MapBuilder::fail_second_map(const MapLines& at) const {
  at.fail(fmt::format("a second map starts here, after {} components; keep one map in a file", components()));
}

void MapBuilder::require_components(const MapLines& at, int count) const {
  if (components() < count) at.fail_expecting(fmt::format("component {} of {}", components() + 1, count));
}

// Codes that compute in complex numbers leave rounding errors in the imaginary parts of a real map.
void MapBuilder::require_real() const {
  constexpr double rounding = 1e-8;
  std::vector<double> largest(shape_.order + 1, 1);
  for (const std::vector<Term>& terms : terms_) {
    for (const Term& term : terms) {
      double& of_degree = largest[total_degree(term.powers)];
      of_degree = std::max(of_degree, std::abs(term.coefficient.value.hi));
    }
  }
  double scale = 0;
  for (std::size_t degree = 0; degree < imaginary_.size(); ++degree) {
    scale = std::max(scale, largest[degree]);
    if (imaginary_[degree].size > rounding * scale) {
      throw InputError(imaginary_[degree].place, "this map is complex; only a real one can be normalised");
    }
  }
}

MapFile MapBuilder::finish(const MapLines& at, Printing printing) const {
  if (shape_.variables == 0) at.fail("every component of the map is zero");
  require_real();
  MapFile file{.table = {shape_.variables, shape_.order},
               .parameters = shape_.parameters,
               .power_limits = shape_.power_limits,
               .end_place = at.place()};
  file.power_limits.resize(shape_.variables, shape_.order);

  const auto is_fixed = [&](const Coefficient& number) { return printing.fixed_decimals && number.decimals; };
  int decimals = 0;
  int digits = printing.fixed_decimals ? 0 : most_digits_;
  for (const std::vector<Term>& terms : terms_) {
    for (const auto& [powers, number] : terms) {
      if (is_fixed(number)) {
        decimals = std::max(decimals, number.decimals.value_or(0));
      } else {
        digits = std::max(digits, number.digits);
      }
    }
  }
  // Only the shortest numbers pass for exact. Others have been cut, whatever their format usually prints.
  constexpr int longest_exact = 3;
  if (digits <= longest_exact) digits = printing.least_digits;
  if (decimals <= longest_exact) decimals = printing.least_digits;
  for (const std::vector<Term>& terms : terms_) {
    std::vector<MapTerm>& component = file.table.components.emplace_back();
    component.reserve(terms.size());
    for (const auto& [powers, number] : terms) {
      const double leading = std::floor(std::log10(std::abs(number.value.hi)));
      const double last_place = is_fixed(number) ? -decimals : leading + 1 - digits;
      component.push_back(
          {powers, number.value, std::max(0.5 * std::pow(10.0, last_place), std::abs(number.imaginary))});
    }
  }
  return file;
}

}  // namespace tunescan::engine
