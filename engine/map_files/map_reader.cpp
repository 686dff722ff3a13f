#include "engine/map_files/map_reader.hpp"

#include <optional>

#include "engine/map_files/readers/formats.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// A line of a title that is more likely what is left of a row, which must not be passed over.
bool resembles_row(std::string_view line, Rows rows) {
  std::string_view rest = line;
  const bool indexed = take_integer(rest).has_value();
  switch (rows) {
    case Rows::indexed: return indexed && take_coefficient(rest);
    case Rows::bare: return indexed ? take_coefficient(rest).has_value() : starts_with_number(line);
    case Rows::labelled: break;
  }
  return false;
}

}  // namespace

MapFile read_map(std::string_view text, const std::string& name) {
  const std::string plain = plain_form(text);
  const MapLines first(plain, name);
  if (first.done()) throw InputError(name, "the map file is empty");
  for (MapLines lines = first; !lines.done(); lines.advance()) {
    const ReadableFormat* format = format_starting_at(lines);
    if (format == nullptr) continue;
    for (MapLines title = first; title.before(lines); title.advance()) {
      if (!resembles_row(title.line(), format->rows)) continue;
      if (format->rows == Rows::bare) title.fail_expecting("a row of coefficients and exponent digits");
      title.fail("a row before any header or column titles: the start of the map is missing");
    }
    return format->read(lines);
  }
  first.fail(
      "unknown format: this is not a map as PTC, FPP, MAD-X, MAD-NG, Bmad, GTPSA.jl, DACE or COSY write one; "
      "it starts with " +
      cited(first.line()));
}

}  // namespace tunescan::engine
