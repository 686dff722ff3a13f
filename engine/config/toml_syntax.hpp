// What the TOML parser does not tell: why a line is wrong, and where the lines of a string are.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/expression/expression.hpp"

namespace tunescan::engine {

// Names the usual slip behind a syntax error at `offset`, such as a decimal comma. Empty if it is none of
// them.
std::string syntax_hint(std::string_view text, std::size_t offset);

// The offset after the string or comment that starts at `offset`, which may lie past the end. Else `offset`.
std::size_t skip_free_text(std::string_view text, std::size_t offset);

// The parser recurses on each part of a dotted key without a limit. Throws InputError.
void check_key_depth(const SourceText& document);

// The `value` of the string that starts at `begin`, with the place of each of its lines.
SourceText locate_string(const SourceText& document, std::size_t begin, std::string value);

}  // namespace tunescan::engine
