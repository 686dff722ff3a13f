// MAD-X's map_table, written as TFS: a row for each term, in PTC's variables.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

constexpr std::array<std::string_view, 6> exponent_columns{"nx", "nxp", "ny", "nyp", "ndeltap", "nt"};

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) words.push_back(word);
  return words;
}

// The columns may stand in any order, and among others.
class TfsColumns {
 public:
  explicit TfsColumns(const MapLines& titles) : titles_(titles) {
    for (const std::string_view word : words_of(titles.line().substr(1))) names_.push_back(lower_case(word));
  }

  void load(const MapLines& row) {
    row_ = row;
    fields_ = words_of(row.line());
    if (fields_.size() != names_.size())
      row.fail_expecting(fmt::format("a row of {} columns", names_.size()));
  }

  Coefficient number(std::string_view name) const {
    const auto found = std::find(names_.begin(), names_.end(), name);
    if (found == names_.end()) titles_.fail(fmt::format("the map table lacks the column {}", name));
    std::string_view field = fields_[found - names_.begin()];
    const std::optional<Coefficient> value = take_coefficient(field);
    if (!value || !field.empty()) row_.fail_expecting(fmt::format("a number in the column {}", name));
    return *value;
  }

  int whole(std::string_view name, int least, int most) const {
    const double value = number(name).value.hi;
    if (value < least || value > most || value != std::floor(value)) {
      row_.fail(fmt::format("the column {} has {}, where a whole number from {} to {} belongs", name, value,
                            least, most));
    }
    return static_cast<int>(value);
  }

 private:
  MapLines titles_;
  MapLines row_ = titles_;
  std::vector<std::string> names_;
  std::vector<std::string_view> fields_;
};

}  // namespace

bool starts_madx_table(const MapLines& lines) {
  return lines.line().starts_with('*') && has_text(lower_case(lines.line()), "n_vector");
}

MapFile read_madx_table(MapLines lines) {
  constexpr int most_variables = exponent_columns.size();
  TfsColumns columns(lines);
  lines.advance();
  if (lines.line().starts_with('$')) lines.advance();
  MapBuilder map;
  do {
    if (lines.line().starts_with('@') || starts_madx_table(lines)) map.fail_second_map(lines);
    columns.load(lines);
    Powers powers(columns.whole("nv", 1, most_variables));
    for (std::size_t v = 0; v < powers.size(); ++v)
      powers[v] = columns.whole(exponent_columns[v], 0, da::max_order);
    require_order(lines, powers, columns.whole("order", 0, da::max_order));
    map.add(lines, columns.whole("n_vector", 1, most_variables) - 1, powers, columns.number("coef"));
    lines.advance();
  } while (!lines.done());
  map.require_components(lines, map.shape().variables);
  MapFile file = map.finish(lines);
  file.tracked = file.table.variables;
  require_last_terms(lines, file);
  return file;
}

}  // namespace tunescan::engine
