#include "engine/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t replacement = 0xFFFD;

bool is_scalar(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

void append_utf8(std::string& text, char32_t code) {
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 0xA0 ? byte : from_0x80[byte - 0x80];
}

struct Encoding {
  std::size_t width = 1;  // of a code unit
  bool big_endian = false;
};

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, UTF-16 shows in the zero byte of the ASCII character that starts the file.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return {2, bytes[0] == 0};
  return {};
}

char32_t code_unit(std::string_view bytes, std::size_t offset, Encoding encoding) {
  if (offset + encoding.width > bytes.size()) return replacement;
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.width; ++i) {
    const std::size_t byte = offset + (encoding.big_endian ? i : encoding.width - 1 - i);
    unit = unit << 8 | static_cast<unsigned char>(bytes[byte]);
  }
  return unit;
}

Character decode_at(std::string_view bytes, std::size_t offset, Encoding encoding) {
  if (encoding.width == 1) {
    // Byte by byte, because a file that two editors have touched can be part UTF-8 and part Latin-1.
    const Character utf8 = character_at(bytes, offset);
    return utf8.bytes > 0 ? utf8 : Character{from_windows_1252(bytes[offset]), 1};
  }
  const char32_t unit = code_unit(bytes, offset, encoding);
  if (encoding.width == 2 && unit >> 10 == 0x36) {
    const char32_t low = code_unit(bytes, offset + 2, encoding);
    if (low >> 10 == 0x37) return {0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF)), 4};
  }
  return {is_scalar(unit) ? unit : replacement, encoding.width};
}

// Whether there is nothing to decode or replace, as in nearly every large file.
bool is_plain_ascii(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(),
                     [](char byte) { return (byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\t'; });
}

}  // namespace

Character character_at(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return {};
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t tail = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
  if (tail == 0 || lead >= 0xF8 || offset + tail >= text.size()) return {};
  char32_t code = lead & (0x3F >> tail);
  for (std::size_t i = 1; i <= tail; ++i) {
    const auto byte = static_cast<unsigned char>(text[offset + i]);
    if (byte >> 6 != 2) return {};
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  return code >= smallest[tail] && is_scalar(code) ? Character{code, tail + 1} : Character{};
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  if (is_plain_ascii(bytes)) return std::string(bytes);
  constexpr char32_t dos_end_of_file = 0x1A;
  constexpr char32_t escape = 0x1B;
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  bool after_return = false;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const auto [code, size] = decode_at(bytes, offset, encoding);
    offset += size;
    if (code == 0 || code == escape) {
      throw InputError(fmt::format("{}:{}", name, 1 + std::count(text.begin(), text.end(), '\n')),
                       code == 0 ? "a zero byte: this is not a text file, or it is damaged"
                                 : "an escape character, as in a terminal's colour codes; save plain text");
    }
    // Files that were joined have a mark in the middle as well.
    const bool dropped = code == byte_order_mark || (code == '\n' && after_return) ||
                         (code == dos_end_of_file && offset >= bytes.size());
    after_return = code == '\r';
    if (!dropped) append_utf8(text, after_return ? U'\n' : code);
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_mebibytes) {
  const std::string name = path.string();
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_mebibytes << 20) return;
    throw InputError(name, fmt::format("the file is too large; at most {} MiB would fit", max_mebibytes));
  };
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw InputError(name, "this is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(name, "cannot open the file: " + std::generic_category().message(errno));
  if (const auto size = std::filesystem::file_size(path, unknown); !unknown) check_size(size);

  // In pieces, because a pipe has no size.
  std::string bytes;
  std::string piece(1 << 16, '\0');
  while (file.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0) {
    bytes.append(piece, 0, file.gcount());
    check_size(bytes.size());
  }
  if (file.bad()) throw InputError(name, "cannot read the file: " + std::generic_category().message(errno));
  return decode_text(bytes, name);
}

char32_t plain_form(char32_t code) {
  if (code < 0x80) return code;
  const auto among = [code](std::u32string_view codes) { return codes.find(code) != codes.npos; };
  if (among(U"\u2212\u2010\u2011\u2012\u2013\uFE63\uFF0D")) return '-';
  if (among(U"\u00D7\u00B7\u22C5\u2217")) return '*';
  if (among(U"\u00F7\u2215")) return '/';
  if (among(U"\u00A0\u202F\u205F\u3000") || (code >= 0x2000 && code <= 0x200B)) return ' ';
  return code;
}

std::string plain_form(std::string_view text) {
  if (is_plain_ascii(text)) return std::string(text);
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const auto [code, bytes] = character_at(text, offset);
    append_utf8(plain, bytes > 0 ? plain_form(code) : replacement);
    offset += std::max<std::size_t>(bytes, 1);
  }
  return plain;
}

std::string cited(std::string_view text) {
  constexpr std::size_t longest = 72;
  std::string shown = "'";
  std::size_t offset = 0;
  while (offset < std::min(text.size(), longest)) {
    const auto [code, bytes] = character_at(text, offset);
    const bool blank = code == '\n' || code == '\t';
    const bool control = code < ' ' || (code >= 0x7F && code < 0xA0);
    append_utf8(shown, blank ? U' ' : (control ? replacement : code));
    offset += std::max<std::size_t>(bytes, 1);
  }
  return shown + (offset < text.size() ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  const auto is_blank = [](char sign) { return sign == ' ' || sign == '\t' || sign == '\n' || sign == '\f'; };
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

}  // namespace tunescan::engine
