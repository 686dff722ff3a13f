#include "engine/config/variable_order.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// As in x and px, x and x_dot, or q1 and p1.
bool names_its_momentum(const std::string& position, const std::string& momentum) {
  const std::string q = lower_case(position);
  const std::string p = lower_case(momentum);
  const std::array spellings{"p" + q, "p_" + q, "v" + q, "v_" + q, "d" + q, q + "dot", q + "_dot", q + "p"};
  if (std::ranges::find(spellings, p) != spellings.end()) return true;
  const bool numbered = q.size() > 1 && q.substr(1) == p.substr(1);
  return numbered && (q[0] == 'q' || q[0] == 'x') && (p[0] == 'p' || p[0] == 'v');
}

}  // namespace

std::string listed_in_pairs(const std::vector<std::string>& variables) {
  std::vector<std::string> paired;
  for (std::size_t i = 0; i < variables.size(); ++i)
    paired.push_back(variables[i / 2 + i % 2 * variables.size() / 2]);
  return fmt::format("[\"{}\"]", fmt::join(paired, "\", \""));
}

std::optional<std::string> doubt_about_order(const System& system) {
  const std::size_t pairs = system.variables.size() / 2;
  if (pairs < 2 || system.is_tabulated() || system.is_lattice()) return std::nullopt;
  bool by_names = true;
  bool by_equations = !system.equations.empty() && (system.has_time_axis() || system.period != no_node);
  for (std::size_t i = 0; i < pairs; ++i) {
    by_names = by_names && names_its_momentum(system.variables[i], system.variables[pairs + i]);
    by_equations = by_equations && system.graph[system.equations[i]].slot == static_cast<int>(pairs + i);
  }
  if (!by_names && !by_equations) return std::nullopt;
  return fmt::format(
      "the variables seem to list all positions first, but they count in pairs, so '{}' is taken as the "
      "momentum "
      "of '{}'; write {}, and any equations and fixed_point in that order",
      system.variables[1], system.variables[0], listed_in_pairs(system.variables));
}

}  // namespace tunescan::engine
