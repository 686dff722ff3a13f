#include "engine/expression/tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Superscripts are left out on purpose: "x²" must not pass for a name.
bool is_letter(char32_t code) {
  constexpr std::array<std::pair<char32_t, char32_t>, 12> ranges{{
      {'a', 'z'},
      {'A', 'Z'},
      {'_', '_'},
      {0xB5, 0xB5},        // micro
      {0xC0, 0xD6},        // Latin
      {0xD8, 0xF6},        // Latin
      {0xF8, 0x2AF},       // Latin
      {0x300, 0x1FFF},     // accents, Greek, Cyrillic and other scripts
      {0x2080, 0x209C},    // subscripts
      {0x2100, 0x214F},    // letterlike symbols, such as h-bar
      {0x3040, 0xD7FF},    // East Asian scripts
      {0x1D400, 0x1D7CB},  // mathematical alphabets
  }};
  return std::any_of(ranges.begin(), ranges.end(),
                     [code](const auto& range) { return code >= range.first && code <= range.second; });
}

bool is_blank(char32_t code) { return code == ' ' || (code >= '\t' && code <= '\r'); }
bool is_exponent_mark(char32_t code) { return code == 'e' || code == 'E' || code == 'd' || code == 'D'; }
bool is_sign(char32_t code) { return code == '+' || code == '-'; }

class Cursor {
 public:
  Cursor(std::string_view text, std::size_t offset) : text_(text), offset_(offset) {}
  std::size_t offset() const { return offset_; }
  char32_t peek() const { return plain_form(character_at(text_, offset_).code); }
  void advance() { offset_ += std::max<std::size_t>(character_at(text_, offset_).bytes, 1); }
  bool take(char32_t code) {
    return take_if([code](char32_t next) { return next == code; });
  }
  bool take_if(auto wanted) {
    if (!wanted(peek())) return false;
    advance();
    return true;
  }
  bool take_all(auto wanted) {
    const std::size_t start = offset_;
    while (wanted(peek())) advance();
    return offset_ > start;
  }

 private:
  std::string_view text_;
  std::size_t offset_;
};

bool take_number(Cursor& cursor) {
  Cursor ahead = cursor;
  const bool whole = ahead.take_all(is_digit);
  const bool fraction = ahead.take('.') && ahead.take_all(is_digit);
  if (!whole && !fraction) return false;
  cursor = ahead;
  if (ahead.take_if(is_exponent_mark)) {
    ahead.take_if(is_sign);
    if (ahead.take_all(is_digit)) cursor = ahead;
  }
  return true;
}

}  // namespace

Token next_token(std::string_view text, std::size_t offset) {
  Cursor cursor(text, offset);
  cursor.take_all(is_blank);
  Token token{.begin = cursor.offset()};
  if (token.begin >= text.size()) {
    token.kind = Token::Kind::end;
  } else if (take_number(cursor)) {
    token.kind = Token::Kind::number;
  } else if (is_letter(cursor.peek())) {
    token.kind = Token::Kind::name;
    cursor.take_all([](char32_t code) { return is_letter(code) || is_digit(code); });
  } else {
    token.kind = Token::Kind::symbol;
    token.symbol = cursor.peek();
    cursor.advance();
    if (token.symbol == '*' && cursor.take('*')) token.symbol = '^';
  }
  token.end = cursor.offset();
  return token;
}

bool is_name(std::string_view text) {
  const Token token = next_token(text, 0);
  return token.kind == Token::Kind::name && token.begin == 0 && token.end == text.size();
}

std::optional<da::DoubleDouble> parse_number(std::string_view text) {
  std::string plain = plain_form(text);
  std::replace_if(plain.begin(), plain.end(), is_exponent_mark, 'e');
  return da::parse_double_double(plain);
}

}  // namespace tunescan::engine
