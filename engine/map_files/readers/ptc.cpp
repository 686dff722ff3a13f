// The fort.18 of the PTC in MAD-X: numbered rows, and a blank line after each component.
#include <algorithm>

#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/headers.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"
#include "engine/map_files/readers/ptc_frame.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Most versions repeat each coefficient on a line of its own, with all its digits. The first row tells.
void take_full_precision(MapLines& lines, Coefficient& coefficient, std::optional<bool>& repeats) {
  std::string_view rest = lines.line();
  const std::optional<Coefficient> full = take_coefficient(rest);
  const bool repeated = full && rest.empty();
  if (!repeats) repeats = repeated;
  if (!*repeats) return;
  if (!repeated) lines.fail_expecting("the last row's coefficient in full precision");
  constexpr double rounding_of_row = 1e-11;
  if (abs(full->value - coefficient.value).hi > rounding_of_row * abs(full->value).hi) {
    lines.fail(cited(lines.line()) +
               " is not the coefficient of the row before: the file is mixed up or cut off");
  }
  coefficient = *full;
  lines.advance();
}

}  // namespace

bool starts_ptc(const MapLines& lines) {
  return is_header(lines.line()) && !header_field(lines.line(), "MO");
}

MapFile read_ptc(MapLines lines) {
  std::optional<bool> repeats;
  const RowSequel sequel = [&](MapLines& after, Coefficient& coefficient) {
    take_full_precision(after, coefficient, repeats);
  };
  return read_ptc_frame(lines, [&](MapLines& rows, MapBuilder& map) {
    if (!read_numbered_rows(rows, map, sequel) || rows.after_blank() || !rows.done())
      return rows.after_blank();
    // Stripping the white space from a file's end takes the closing line with it.
    const bool stripped = !rows.ends_with_newline() && map.components() % 2 == 0 &&
                          map.components() >= std::min(map.shape().variables, 6) && map.ends_on_full_row();
    if (!stripped) rows.fail_expecting("more rows, or the blank line that closes a component,");
    return false;
  });
}

}  // namespace tunescan::engine
