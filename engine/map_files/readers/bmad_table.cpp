// Bmad's table of Taylor terms, as Tao's `show taylor_map` and type_taylors print it.
#include <fmt/format.h>

#include <algorithm>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

// The component of a row that starts as "Px:" or "2:". Nothing for other lines, the rows of spin among them.
std::optional<int> take_bmad_output(std::string_view& row) {
  const std::string label = lower_case(take_label(row).value_or(""));
  const std::vector<std::string> names = bmad_variables();
  for (int i = 0; i < names.size(); ++i) {
    if (label == names[i] || label == std::to_string(i + 1)) return i;
  }
  return std::nullopt;
}

// After the label: coefficient, exponents, order, and in a component's first row its reference coordinate.
void read_bmad_row(const MapLines& at, std::string_view rest, int component, MapBuilder& map,
                   std::vector<double>& reference) {
  const std::optional<Coefficient> coefficient = take_coefficient(rest);
  Powers powers;
  while (powers.size() < bmad_variables().size()) {
    const std::optional<int> power = take_integer(rest);
    if (!power || *power > da::max_order) break;
    powers.push_back(*power);
  }
  const std::optional<int> order = take_integer(rest);
  if (const auto coordinate = take_coefficient(rest)) reference.push_back(coordinate->value.hi);
  if (!coefficient || !order || !rest.empty())
    at.fail_expecting("a row of coefficient, six exponents and order");
  require_order(at, powers, *order);
  map.add(at, component, powers, *coefficient);
}

}  // namespace

bool starts_bmad_table(const MapLines& lines) {
  std::string_view line = lines.line();
  return take_word(line) == "Out" && take_word(line) == "Coef";
}

MapFile read_bmad_table(MapLines lines) {
  MapBuilder map;
  std::vector<double> reference;
  for (lines.advance(); !lines.done(); lines.advance()) {
    std::string_view rest = lines.line();
    if (is_rule(rest, '-')) continue;
    const std::optional<int> component = take_bmad_output(rest);
    if (!component) break;
    if (*component > map.components()) map.require_components(lines, *component + 1);
    map.grow_to(*component + 1);
    if (!has_text(rest, "No Terms")) read_bmad_row(lines, rest, *component, map, reference);
  }
  map.require_components(lines, static_cast<int>(bmad_variables().size()));
  MapFile file = map.finish(lines, {.fixed_decimals = true});
  file.names = bmad_variables();
  file.tracked = map.components();
  if (reference.size() == map.components()) file.reference = reference;
  require_last_terms(lines, file);
  // Spin and Tao's remarks may follow.
  for (const MapLines end = lines; !lines.done(); lines.advance()) {
    std::string_view rest = lines.line();
    const std::optional<int> component = take_bmad_output(rest);
    if (component == 0) map.fail_second_map(lines);
    if (component) end.fail_expecting("a row of the map");
  }
  return file;
}

}  // namespace tunescan::engine
