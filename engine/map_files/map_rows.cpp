#include "engine/map_files/map_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engine/expression/tokens.hpp"
#include "engine/map_files/map_table.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

std::size_t skip_digits(std::string_view text, std::size_t offset) {
  while (offset < text.size() && is_digit(text[offset])) ++offset;
  return offset;
}

bool has_at(std::string_view text, std::size_t offset, std::string_view any_of) {
  return offset < text.size() && std::find(any_of.begin(), any_of.end(), text[offset]) != any_of.end();
}

std::optional<int> whole_number(std::string_view word) {
  int value = 0;
  if (word.empty() || word.size() > 9 || skip_digits(word, 0) != word.size()) return std::nullopt;
  std::from_chars(word.data(), word.data() + word.size(), value);
  return value;
}

int significant_digits(std::string_view mantissa) {
  mantissa.remove_prefix(std::min(mantissa.find_first_of("123456789"), mantissa.size()));
  return static_cast<int>(std::count_if(mantissa.begin(), mantissa.end(), is_digit));
}

bool has_decimal_comma(std::string_view line) {
  const std::size_t comma = line.find(',');
  return comma != line.npos && comma > 0 && is_digit(line[comma - 1]) &&
         skip_digits(line, comma + 1) > comma + 1;
}

}  // namespace

MapLines::MapLines(std::string_view text, std::string_view name) : text_(text), name_(name) { advance(); }

void MapLines::advance() {
  constexpr std::size_t deepest_indent = 8;
  after_blank_ = false;
  line_ = {};
  while (line_.empty() && next_ < text_.size()) {
    const std::size_t end = std::min(text_.find('\n', next_), text_.size());
    const std::string_view line = trimmed(text_.substr(next_, end - next_));
    // A few spaces at the very end may be the start of a row that was cut off.
    after_blank_ |= line.empty() && (end < text_.size() || end - next_ > deepest_indent);
    next_ = end + 1;
    ++lines_read_;
    if (line.empty() || has_at(line, 0, "#!")) continue;
    line_ = line;
    number_ = lines_read_;
  }
}

MapLines MapLines::next() const {
  MapLines ahead = *this;
  ahead.advance();
  return ahead;
}

std::string MapLines::title() const {
  std::string text;
  for (MapLines lines(text_, name_); lines.before(*this); lines.advance()) text.append(lines.line()) += '\n';
  return text;
}

std::string MapLines::place() const { return fmt::format("{}:{}", name_, number_); }

void MapLines::fail(const std::string& cause) const { throw InputError(place(), cause); }

void MapLines::fail_expecting(std::string_view expected) const {
  if (done()) fail(fmt::format("the file is cut off: expected {} after this line", expected));
  std::string_view help;
  if (next_ > text_.size()) help = "; the file seems to be cut off";
  if (has_decimal_comma(line_)) help = "; it has a decimal comma, where a point is needed";
  if (const std::string lower = lower_case(line_);
      lower.find("nan") != lower.npos || lower.find("inf") != lower.npos) {
    help = "; a coefficient is not finite";
  }
  fail(fmt::format("expected {} but found {}{}", expected, cited(line_), help));
}

std::string_view take_word(std::string_view& row) {
  row = trimmed(row);
  std::size_t length = 0;
  while (length < row.size() && !has_at(row, length, " \t")) ++length;
  const std::string_view word = row.substr(0, length);
  row.remove_prefix(word.size());
  return word;
}

std::optional<int> take_integer(std::string_view& row) {
  std::string_view rest = row;
  const std::optional<int> value = whole_number(take_word(rest));
  if (value) row = rest;
  return value;
}

std::optional<Coefficient> take_coefficient(std::string_view& row) {
  const std::string_view text = trimmed(row);
  std::size_t end = skip_digits(text, has_at(text, 0, "+-") ? 1 : 0);
  if (has_at(text, end, ".")) end = skip_digits(text, end + 1);
  const std::string_view mantissa = text.substr(0, end);
  std::string_view implied_mark;
  if (has_at(text, end, "eEdD")) {
    end = skip_digits(text, end + (has_at(text, end + 1, "+-") ? 2 : 1));
  } else if (has_at(text, end, "+-") && skip_digits(text, end + 1) == end + 4 &&
             !has_at(text, end + 4, ".")) {
    implied_mark = "E";  // Fortran drops it to make room for a third digit
    end += 4;
  }
  if (end < text.size() && !has_at(text, end, " \t-")) return std::nullopt;
  const std::string_view exponent = text.substr(mantissa.size(), end - mantissa.size());
  const auto value = parse_number(std::string(mantissa).append(implied_mark).append(exponent));
  if (!value || !isfinite(*value)) return std::nullopt;
  row = text.substr(end);
  Coefficient coefficient{*value, significant_digits(mantissa)};
  if (const std::size_t point = mantissa.find('.'); point != mantissa.npos && exponent.empty()) {
    coefficient.decimals = static_cast<int>(mantissa.size() - point - 1);
  }
  return coefficient;
}

std::optional<Coefficient> take_complex(std::string_view& row) {
  std::optional<Coefficient> coefficient = take_coefficient(row);
  if (std::string_view rest = row; coefficient && has_text(take_word(rest), ".")) {
    if (const auto imaginary = take_coefficient(row)) coefficient->imaginary = imaginary->value.hi;
  }
  return coefficient;
}

std::optional<std::string_view> take_label(std::string_view& row) {
  constexpr std::size_t longest = 3;
  const std::size_t colon = row.find(':');
  const std::string_view label = trimmed(row.substr(0, colon));
  if (colon == row.npos || label.empty() || label.size() > longest) return std::nullopt;
  row.remove_prefix(colon + 1);
  return label;
}

std::optional<Powers> read_powers(std::string_view row, int order, Powers sparse) {
  if (order > da::max_order) return std::nullopt;
  std::vector<int> dense;
  dense.reserve(std::min<std::size_t>(row.size(), max_file_variables));
  std::string_view word = take_word(row);
  for (; const auto number = whole_number(word); word = take_word(row)) {
    // In pairs of width 2, a second exponent of two digits touches the first.
    const bool pair = word.size() > 2 && (*number > order || word[0] == '0');
    if (pair) dense.push_back(*number / 100);
    dense.push_back(pair ? *number % 100 : *number);
  }
  if (dense.empty() || dense.size() > max_file_variables) return std::nullopt;
  if (*std::max_element(dense.begin(), dense.end()) > order) return std::nullopt;
  for (; !word.empty(); word = take_word(row)) {
    const std::size_t caret = word.find('^');
    if (caret == word.npos) return std::nullopt;
    const int index = whole_number(word.substr(0, caret)).value_or(0) - 1 - static_cast<int>(dense.size());
    const int power = whole_number(word.substr(caret + 1)).value_or(-1);
    if (index < 0 || index >= sparse.size() || power < 0 || power > order) return std::nullopt;
    sparse[index] = power;
  }
  sparse.insert(sparse.begin(), dense.begin(), dense.end());
  return sparse;
}

void require_order(const MapLines& at, const Powers& powers, int order) {
  if (total_degree(powers) == order) return;
  at.fail(fmt::format("the exponents add up to {}, but the row's order is {}", total_degree(powers), order));
}

std::vector<double> numbers_in(std::string_view text) {
  std::string spaced(text);
  std::replace_if(
      spaced.begin(), spaced.end(),
      [](char sign) {
        return has_text("[](),\n", {&sign, 1});
      },
      ' ');
  std::vector<double> numbers;
  for (std::string_view rest = spaced; !trimmed(rest).empty();) {
    std::string_view word = take_word(rest);
    if (const auto number = take_coefficient(word); number && word.empty())
      numbers.push_back(number->value.hi);
  }
  return numbers;
}

std::optional<std::string_view> text_after(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == text.npos) return std::nullopt;
  return text.substr(at + key.size());
}

bool starts_with_number(std::string_view line) {
  const std::size_t first = line.find_first_not_of("+-.");
  return first < 3 && is_digit(line[first]);
}

bool is_rule(std::string_view line, char stroke) {
  return line.size() >= 3 && line.find_first_not_of(stroke) == line.npos;
}

}  // namespace tunescan::engine
