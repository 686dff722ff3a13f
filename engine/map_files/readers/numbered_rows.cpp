#include "engine/map_files/readers/numbered_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/map_files/readers/headers.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

void read_numbered_row(MapLines& lines, MapBuilder& map, int expected, const RowSequel& sequel) {
  const MapLines at = lines;
  std::string_view rest = at.line();
  const std::optional<int> index = take_integer(rest);
  std::optional<Coefficient> coefficient = take_complex(rest);
  const int order = take_integer(rest).value_or(-1);
  const auto powers = read_powers(rest, order, Powers(map.shape().parameters));
  if (!index || !coefficient || !powers) {
    at.fail_expecting("a row of index, coefficient, order and exponents that add up to it");
  }
  if (*index != expected) {
    at.fail(fmt::format("row {} stands where row {} should: rows are missing or mixed up", *index, expected));
  }
  if (map.shape().variables == 0 || powers->size() == map.shape().variables)
    require_order(at, *powers, order);
  lines.advance();
  if (sequel) sequel(lines, *coefficient);
  map.add(at, map.components() - 1, *powers, *coefficient);
}

// A component's name may start with a digit, and so does FPP's title of a map.
bool continues_rows(const MapLines& lines) {
  const std::string_view line = lines.line();
  return starts_with_number(line) && !is_header(line) && !has_text(line, "Dimensional") &&
         !(lines.after_blank() && is_lone_number(line));
}

}  // namespace

bool is_column_titles(std::string_view line) {
  return take_word(line) == "I" && take_word(line) == "COEFFICIENT";
}

bool says_zero(std::string_view line) {
  return take_word(line) == "ALL" &&
         (trimmed(line).starts_with("COMPONENTS") || take_word(line) == "COEFFICIENTS");
}

bool is_lone_number(std::string_view line) {
  return has_text(line, ".") && take_coefficient(line) && line.empty();
}

std::optional<int> announced_components(std::string_view line) {
  if (!line.starts_with('[')) return std::nullopt;
  line.remove_prefix(std::min(line.find_first_not_of('['), line.size()));
  line = line.substr(0, line.find_first_of("RC"));
  return take_integer(line);
}

std::optional<int> announced_in_title(const MapLines& lines) {
  const std::string title = lines.title();
  std::optional<int> announced;
  for (MapLines earlier(title, ""); !earlier.done(); earlier.advance()) {
    if (const auto count = announced_components(earlier.line())) announced = count;
  }
  return announced;
}

void require_room(const MapLines& at, const MapBuilder& map, std::optional<int> announced) {
  const int variables = map.shape().variables;
  const int most = announced.value_or(variables > 0 ? variables + variables % 2 : max_file_variables);
  if (map.components() > 0 && map.components() >= most) map.fail_second_map(at);
}

bool read_numbered_rows(MapLines& lines, MapBuilder& map, const RowSequel& sequel) {
  map.add_component();
  const bool titled = is_column_titles(lines.line());
  if (titled) lines.advance();
  if (says_zero(lines.line())) {
    lines.advance();
    return false;
  }
  if (!titled) lines.fail_expecting("the column titles");
  int index = 0;
  do {
    read_numbered_row(lines, map, ++index, sequel);
  } while (continues_rows(lines));
  return true;
}

}  // namespace tunescan::engine
