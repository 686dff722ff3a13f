// What the readers of all map formats share: lines, numbers and exponents.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

inline constexpr int max_file_variables = 1000;

using Powers = std::vector<std::uint8_t>;

// The lines of a map file that are neither blank nor comments, trimmed. A copy can look ahead.
class MapLines {
 public:
  MapLines(std::string_view text, std::string_view name);

  bool done() const { return line_.empty(); }
  std::string_view line() const { return line_; }
  // Whether a blank line lies between the line before and this one, or the end.
  bool after_blank() const { return after_blank_; }
  bool ends_with_newline() const { return text_.ends_with('\n'); }
  void advance();
  MapLines next() const;
  // The text after this line.
  std::string_view rest() const { return text_.substr(std::min(next_, text_.size())); }
  bool before(const MapLines& other) const { return !done() && (other.done() || next_ < other.next_); }
  // The lines before this one, joined by line ends.
  std::string title() const;

  // "file:line" of this line; of the last one if there are no more.
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;
  // The same for a line that is not what the format has here.
  [[noreturn]] void fail_expecting(std::string_view expected) const;

 private:
  std::string_view text_;
  std::string_view name_;
  std::string_view line_;
  std::size_t next_ = 0;
  std::size_t lines_read_ = 0;
  std::size_t number_ = 1;
  bool after_blank_ = false;
};

struct Coefficient {
  da::DoubleDouble value;
  int digits = 0;               // significant ones, as printed
  std::optional<int> decimals;  // after the point, if there is no exponent
  double imaginary = 0;
};

// Each `take` removes its field from the front of `row`, or gives nothing and leaves `row` as it is.
std::string_view take_word(std::string_view& row);
std::optional<int> take_integer(std::string_view& row);
// A finite number. It may touch the sign of the next one.
std::optional<Coefficient> take_coefficient(std::string_view& row);
// The same with its imaginary part, if a second number with a point follows.
std::optional<Coefficient> take_complex(std::string_view& row);
// The text before a colon, trimmed, if that is one short word.
std::optional<std::string_view> take_label(std::string_view& row);

// All of `row` as exponents of at most `order`: dense ones, then those such as "7^1", which overwrite entries
// of `sparse`. The result has both parts.
std::optional<Powers> read_powers(std::string_view row, int order, Powers sparse = {});
// Fails at `at` unless the exponents add up to `order`.
void require_order(const MapLines& at, const Powers& powers, int order);

// The words of `text` that are numbers, with brackets and commas as spaces.
std::vector<double> numbers_in(std::string_view text);
// The rest of `text` after the first `key`.
std::optional<std::string_view> text_after(std::string_view text, std::string_view key);

inline bool has_text(std::string_view line, std::string_view part) { return line.find(part) != line.npos; }
bool starts_with_number(std::string_view line);
bool is_rule(std::string_view line, char stroke);

}  // namespace tunescan::engine
