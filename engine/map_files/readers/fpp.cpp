// Stand-alone PTC and FPP: rows of order, real or complex coefficient and exponents, closed by minus their
// count. The short form has neither titles nor that last row.
#include <fmt/format.h>

#include <algorithm>

#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/headers.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"
#include "engine/map_files/readers/ptc_frame.hpp"

namespace tunescan::engine {
namespace {

bool has_titles(std::string_view line) { return is_column_titles(line) || says_zero(line); }

// "NO = 3  NV = 4" once more, under the titles.
bool repeats_shape(std::string_view line) { return line.starts_with("NO") && is_header(line); }

bool is_short_form_zero(std::string_view line) { return has_text(line, "Polynomial is zero"); }

// False, without a term, if the line is not such a row.
bool read_fpp_row(const MapLines& at, MapBuilder& map) {
  std::string_view rest = at.line();
  const int order = take_integer(rest).value_or(-1);
  const std::optional<Coefficient> coefficient = take_complex(rest);
  const std::optional<Powers> powers = read_powers(rest, order);
  if (!coefficient || !powers) return false;
  if (powers->size() == map.shape().variables) require_order(at, *powers, order);
  map.add(at, map.components() - 1, *powers, *coefficient);
  return true;
}

void read_long_form(MapLines& lines, MapBuilder& map) {
  lines.advance();
  if (!repeats_shape(lines.line())) lines.fail_expecting("NO = and NV = under the column titles");
  int rows = 0;
  for (lines.advance(); read_fpp_row(lines, map); lines.advance()) ++rows;
  std::string_view rest = lines.line().substr(lines.line().starts_with('-') ? 1 : lines.line().size());
  const std::optional<int> count = take_integer(rest);
  if (!count || !take_coefficient(rest)) {
    lines.fail_expecting("a row of order, coefficient and exponents that add up to it, or the closing row,");
  }
  if (std::max(*count, 1) != std::max(rows, 1)) {
    lines.fail(fmt::format("the closing row counts {} rows, but there are {}: rows are missing or mixed up",
                           *count, rows));
  }
  lines.advance();
}

void read_short_form(MapLines& lines, MapBuilder& map) {
  if (is_short_form_zero(lines.line())) {
    lines.advance();
    return;
  }
  if (!read_fpp_row(lines, map))
    lines.fail_expecting("a row of order, coefficient and exponents that add up to it");
  do {
    lines.advance();
  } while (read_fpp_row(lines, map));
}

}  // namespace

bool starts_fpp(const MapLines& lines) {
  if (!starts_ptc(lines)) return false;
  const MapLines first = lines.next().next();
  return has_titles(first.line()) ? repeats_shape(first.next().line())
                                  : lines.line().starts_with("Properties");
}

MapFile read_fpp(MapLines lines) {
  return read_ptc_frame(lines, [](MapLines& rows, MapBuilder& map) {
    map.add_component();
    const bool long_form = has_titles(rows.line());
    (long_form ? read_long_form : read_short_form)(rows, map);
    return long_form;
  });
}

}  // namespace tunescan::engine
