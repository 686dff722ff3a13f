// COSY's PM: a row for each monomial, a column for each component, and the exponents as digits.
#include <fmt/format.h>

#include <algorithm>

#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

struct ColumnRow {
  std::vector<Coefficient> coefficients;
  Powers powers;
  bool packed = false;  // no space parts the exponents
};

std::optional<ColumnRow> read_column_row(std::string_view rest) {
  ColumnRow row;
  while (has_text(rest, ".")) {
    const std::optional<Coefficient> coefficient = take_coefficient(rest);
    if (!coefficient) break;
    row.coefficients.push_back(*coefficient);
  }
  for (const char digit : rest) {
    if (is_digit(digit)) row.powers.push_back(digit - '0');
  }
  if (row.coefficients.empty() || row.powers.empty() ||
      rest.find_first_not_of("0123456789 \t") != rest.npos) {
    return std::nullopt;
  }
  row.packed = trimmed(rest).size() == row.powers.size();
  return row;
}

}  // namespace

// Any table of numbers has such rows, so it takes COSY's packed exponents or its closing dashes as well.
bool starts_cosy_columns(const MapLines& lines) {
  std::string_view line = lines.line();
  const auto row = starts_with_number(line) && !take_integer(line) ? read_column_row(line) : std::nullopt;
  if (!row) return false;
  if (row->packed && row->coefficients.size() > 1 && row->powers.size() >= row->coefficients.size())
    return true;
  constexpr std::size_t closing_bytes = 2000;  // room for comments after the dashes
  const std::string_view rest = lines.rest();
  return has_text(rest.substr(rest.size() - std::min(rest.size(), closing_bytes)), "---");
}

MapFile read_cosy_columns(MapLines lines) {
  MapBuilder map;
  for (; !is_rule(lines.line(), '-'); lines.advance()) {
    const std::optional<ColumnRow> row = read_column_row(lines.line());
    if (!row)
      lines.fail_expecting("a row of coefficients and exponent digits, or the dashes that close the map,");
    if (map.components() > 0 && row->coefficients.size() != map.components()) {
      lines.fail_expecting(fmt::format("{} coefficients, as in the first row,", map.components()));
    }
    for (int i = 0; i < row->coefficients.size(); ++i) map.add(lines, i, row->powers, row->coefficients[i]);
  }
  lines.advance();
  if (!lines.done()) {
    require_component_start(lines, starts_cosy_columns(lines));
    map.fail_second_map(lines);
  }
  return map.finish(lines, {.least_digits = 7});
}

}  // namespace tunescan::engine
