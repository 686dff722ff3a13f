// What the readers of all map formats share: lines, numbers and exponents.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

inline constexpr int max_file_variables = 1000;

// The lines of a map file that are neither blank nor comments, trimmed.
class MapLines {
 public:
  MapLines(std::string_view text, std::string name);

  bool done() const { return line_.empty(); }
  std::string_view line() const { return line_; }
  // Whether a blank line lies between the line before and this one, or the end.
  bool after_blank() const { return after_blank_; }
  bool ends_with_newline() const { return text_.ends_with('\n'); }
  void advance();

  // "file:line" of this line; of the last one if there are no more.
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;
  // The same for a line that is not what the format has here.
  [[noreturn]] void fail_expecting(std::string_view expected) const;

 private:
  std::string_view text_;
  std::string name_;
  std::string_view line_;
  std::size_t next_ = 0;
  std::size_t lines_read_ = 0;
  std::size_t number_ = 1;
  bool after_blank_ = false;
};

struct Coefficient {
  da::DoubleDouble value;
  int digits = 0;  // significant ones, as printed
};

// Each `take` removes its field from the front of `row`, or gives nothing and leaves `row` as it is.
std::string_view take_word(std::string_view& row);
std::optional<int> take_integer(std::string_view& row);
// A finite number. It may touch the sign of the next one.
std::optional<Coefficient> take_coefficient(std::string_view& row);

// All of `row` as exponents of at most `order`: dense ones, then those such as "7^1", which overwrite entries
// of `sparse`. The result has both parts.
std::optional<std::vector<std::uint8_t>> read_powers(std::string_view row, int order,
                                                     std::vector<std::uint8_t> sparse);

bool is_rule(std::string_view line, char stroke);

}  // namespace tunescan::engine
