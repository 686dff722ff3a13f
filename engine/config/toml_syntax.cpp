#include "engine/config/toml_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/expression/tokens.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

std::string_view opening_quotes(std::string_view text, std::size_t begin) {
  const std::string_view three = text.substr(begin, 3);
  return three == R"(""")" || three == "'''" ? three : three.substr(0, 1);
}

// The offset after the string that starts at `begin`.
std::size_t skip_string(std::string_view text, std::size_t begin) {
  const std::string_view quotes = opening_quotes(text, begin);
  std::size_t at = begin + quotes.size();
  while (at < text.size() && !text.substr(at).starts_with(quotes))
    at += quotes[0] == '"' && text[at] == '\\' ? 2 : 1;
  at += quotes.size();
  while (quotes.size() == 3 && at < text.size() && text[at] == quotes[0]) ++at;
  return at;
}

// The unquoted word that holds `offset`, or ends there.
std::string_view word_around(std::string_view text, std::size_t offset, std::string_view separators) {
  const std::size_t before = offset == 0 ? text.npos : text.find_last_of(separators, offset - 1);
  const std::size_t begin = before == text.npos ? 0 : before + 1;
  return trimmed(text.substr(begin, text.find_first_of(separators, offset) - begin));
}

std::string decimal_comma_hint(std::string_view text, std::size_t offset) {
  const std::size_t comma = text.substr(offset).starts_with(',') ? offset : offset - 1;
  if (offset == 0 || comma == 0 || comma + 1 >= text.size() || text[comma] != ',') return "";
  if (!is_digit(text[comma - 1]) || !is_digit(text[comma + 1])) return "";
  return "a decimal comma; write a point, as in 1.5, or put a list in square brackets";
}

}  // namespace

std::string syntax_hint(std::string_view text, std::size_t offset) {
  offset = std::min(offset, text.size());
  const std::string_view line = word_around(text, offset, "\n");
  const std::string_view word = word_around(text, offset, "=,[]{}#\n");
  const auto word_has = [&](std::string_view part) { return word.find(part) != word.npos; };
  if (word_has("“") || word_has("”") || word_has("‘") || word_has("’") || word_has("„")) {
    return "typographic quotes; use the straight ones, \"";
  }
  if (const char32_t code = character_at(text, offset).code; code != ' ' && plain_form(code) == ' ') {
    return "a no-break or other special space, as from a web page; type a plain one";
  }
  // In an inline table the digits after the comma are read as the next key.
  const std::size_t digits = text.find_last_not_of("0123456789 ", offset == 0 ? 0 : offset - 1);
  for (const std::size_t at : {offset, digits == text.npos ? 0 : digits + 1}) {
    if (std::string hint = decimal_comma_hint(text, at); !hint.empty()) return hint;
  }
  if (word.starts_with('"') && word_has("\\"))
    return "a backslash in double quotes starts an escape; use single quotes";
  if (word.empty() || word_has("\"") || word_has("'") || word_has("=")) return "";
  const std::size_t equals = line.find('=');
  if (equals == line.npos || word.data() < line.data() + equals) return "";
  if (lower_case(word) == "true" || lower_case(word) == "false")
    return "write " + lower_case(word) + " in lower case";
  if (parse_number(word))
    return fmt::format("TOML does not spell a number as {}; put it in quotes", cited(word));
  return fmt::format("if {} is an expression or a name, put it in quotes", cited(word));
}

std::size_t skip_free_text(std::string_view text, std::size_t offset) {
  if (text[offset] == '"' || text[offset] == '\'') return skip_string(text, offset);
  return text[offset] == '#' ? text.find('\n', offset) : offset;
}

void check_key_depth(const SourceText& document) {
  constexpr int most_dots = 16;
  const std::string_view text = document.text;
  int dots = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char next = text[at];
    if (next == '=' || next == ',' || next == '\n') dots = 0;
    if (next == '.' && ++dots > most_dots) {
      throw InputError(document.place(at), fmt::format("more than {} dots in one key or value", most_dots));
    }
    at = std::max(skip_free_text(text, at), at + 1);
  }
}

SourceText locate_string(const SourceText& document, std::size_t begin, std::string value) {
  const std::string_view text = document.text;
  const std::string_view quotes = opening_quotes(text, begin);
  SourceText located{std::move(value), {{0, document.place(begin)}}};
  if (quotes.size() == 1) return located;

  // Walks the spelling and the value side by side.
  std::size_t at = begin + quotes.size();
  if (text[at] == '\n') located.places[0] = document.place(++at);
  for (std::size_t offset = 0; offset < located.text.size() && at + 1 < text.size();) {
    const bool escape = quotes[0] == '"' && text[at] == '\\';
    const char next = text[at + 1];
    if (escape && std::string_view(" \t\n").find(next) != text.npos) {
      at = std::min(text.find_first_not_of(" \t\n", at + 1), text.size());
      located.places[offset] = document.place(at);
    } else if (escape) {
      at += next == 'U' ? 10 : (next == 'u' ? 6 : (next == 'x' ? 4 : 2));
      offset += std::max<std::size_t>(character_at(located.text, offset).bytes, 1);
    } else {
      ++offset;
      if (text[at++] == '\n') located.places[offset] = document.place(at);
    }
  }
  return located;
}

}  // namespace tunescan::engine
