#include "engine/config/ascii_spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engine/config/toml_syntax.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Beyond ASCII, as toml++ has them: the letters and digits of all scripts, but no spaces, quotes or signs.
bool fits_bare_key(char32_t code) {
  constexpr std::pair<char32_t, char32_t> ranges[] = {
      {0xB2, 0xB3},     {0xB9, 0xB9},      {0xBC, 0xBE},     {0xC0, 0xD6},     {0xD8, 0xF6},
      {0xF8, 0x37D},    {0x37F, 0x1FFF},   {0x200C, 0x200D}, {0x203F, 0x2040}, {0x2070, 0x218F},
      {0x2460, 0x24FF}, {0x2C00, 0x2FEF},  {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFEFE},
      {0xFF00, 0xFFFD}, {0x10000, 0xEFFFF}};
  return std::ranges::any_of(ranges,
                             [code](auto range) { return range.first <= code && code <= range.second; });
}

// No TOML value or escape starts with Q.
std::string unused_marker(std::string_view document) {
  std::string marker = "Qz";
  for (int number = 0; document.find(marker) != document.npos; ++number) marker = fmt::format("Q{}z", number);
  return marker;
}

}  // namespace

AsciiSpelling::AsciiSpelling(std::string_view document) : marker_(unused_marker(document)) {
  std::size_t free_text_end = 0;
  for (std::size_t at = 0; at < document.size();) {
    if (at >= free_text_end) free_text_end = skip_free_text(document, at);
    const Character next = character_at(document, at);
    if (next.bytes == 1) {
      text_ += document[at];
    } else if (next.bytes > 1 && (at < free_text_end || fits_bare_key(next.code))) {
      for (const unsigned char byte : document.substr(at, next.bytes))
        text_ += fmt::format("{}{:02X}", marker_, byte);
    } else {
      text_ += '\x7F';
    }
    offsets_.resize(text_.size(), at);
    if (document[at] == '\n') lines_.push_back(text_.size());
    at += std::max<std::size_t>(next.bytes, 1);
  }
  offsets_.push_back(document.size());
}

std::size_t AsciiSpelling::offset(std::size_t line, std::size_t column) const {
  if (line == 0 || column == 0) return 0;
  if (line > lines_.size()) return offsets_.back();
  return offsets_[std::min(lines_[line - 1] + column - 1, offsets_.size() - 1)];
}

std::string AsciiSpelling::restored(std::string_view spelled) const {
  std::string text;
  for (std::size_t at = 0; (at = spelled.find(marker_)) != spelled.npos;) {
    text += spelled.substr(0, at);
    const std::string_view digits = spelled.substr(at + marker_.size(), 2);
    unsigned char byte = '?';
    std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16);
    text += static_cast<char>(byte);
    spelled.remove_prefix(at + marker_.size() + digits.size());
  }
  return text += spelled;
}

}  // namespace tunescan::engine
