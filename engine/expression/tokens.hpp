// The words of an expression.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

struct Token {
  enum class Kind { end, number, name, symbol };
  Kind kind = Kind::end;
  std::size_t begin = 0;
  std::size_t end = 0;
  char32_t symbol = 0;  // in its plain form; '^' stands for "**" too
};

// The first token at or after `offset`.
Token next_token(std::string_view text, std::size_t offset);

// Whether `text` is one name: letters of any alphabet, digits and '_', with no digit first.
bool is_name(std::string_view text);

// As da::parse_double_double, and also with a typeset minus or Fortran's D for the exponent.
std::optional<da::DoubleDouble> parse_number(std::string_view text);

}  // namespace tunescan::engine
