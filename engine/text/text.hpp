// Text files, however they were saved.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace tunescan::engine {

// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252, which
// includes Latin-1. Throws InputError, under `name`, for bytes that are not text.
std::string decode_text(std::string_view bytes, const std::string& name);

// The decoded content of a file of at most `max_mebibytes`. Throws InputError.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_mebibytes);

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0 at the end of the text, or where it is not UTF-8
};
Character character_at(std::string_view text, std::size_t offset);

// The ASCII sign or space for which a typeset one stands, such as '-' for U+2212. Else `code` itself.
char32_t plain_form(char32_t code);
std::string plain_form(std::string_view text);

// `text` in quotes for a message: on one line, and shortened if it is long.
std::string cited(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
inline bool is_digit(char32_t code) { return code >= '0' && code <= '9'; }

}  // namespace tunescan::engine
