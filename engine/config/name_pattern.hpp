// A file name with fields for scanned values, such as "maps/k_{k}.dat" or "run{seed:03d}/fort.18".
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tunescan::engine {

struct NamePiece {
  std::string text;    // what stands before the field
  std::string field;   // the parameter's name; empty in the last piece, which has only text
  std::string format;  // after the colon
};

// Braces that enclose no name are text.
std::vector<NamePiece> split_pattern(std::string_view pattern);
bool has_field(std::string_view pattern, std::string_view name);

// `value` as Python's format() spells it. Nothing for a format that is unknown, or "d" with a fraction.
std::optional<std::string> formatted(double value, std::string_view format);

struct SpelledNumber {
  double value = 0;
  int digits = 0;       // significant ones
  double rounding = 0;  // half a unit of the last place
};

// All of `text` as a number in a file name, where "p" may stand for the point and "m" for a minus.
std::optional<SpelledNumber> number_in_name(std::string_view text);

}  // namespace tunescan::engine
