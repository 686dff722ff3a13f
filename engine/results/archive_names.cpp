#include "engine/results/archive_names.hpp"

#include <algorithm>
#include <array>

namespace tunescan::engine {
namespace {

// clang-format off
constexpr auto reserved_with_low_words = std::to_array<std::string_view>({
    "fixed_point", "fixed_point_series", "return_time", "map", "normal_map", "transform", "inverse_transform",
    "tune", "damping", "tune_original", "twiss_alpha", "twiss_beta", "twiss_gamma", "driving_terms"});

constexpr auto reserved_alone = std::to_array<std::string_view>({
    "status", "double_double", "resonance", "resonance_order", "symplectic_defect", "residual", "tune_error",
    "valid_radius", "exponents", "tune_exponents", "knob_exponents", "driving_plane", "driving_exponents",
    "case", "component", "variable", "tune_variable", "plane", "monomial", "term", "degree", "knob",
    "knob_monomial", "driving_term", "part"});
// clang-format on

}  // namespace

std::vector<std::string> reserved_names() {
  std::vector<std::string> names(reserved_alone.begin(), reserved_alone.end());
  for (const std::string_view name : reserved_with_low_words)
    names.insert(names.end(), {std::string(name), std::string(name) + "_low"});
  return names;
}

std::string archive_name(std::string_view name, const std::vector<std::string>& parameters) {
  std::string unique(name);
  const auto clashes = [&](const std::string& each) { return each == unique || each == unique + "_low"; };
  while (std::ranges::any_of(parameters, clashes) && std::ranges::count(reserved_names(), unique) == 0)
    unique += '_';
  return unique;
}

}  // namespace tunescan::engine
