// What Julia shows of GTPSA.jl's series: a vector of them, a map of NonlinearNormalForm.jl, or one after the
// other. A row is "2:  coefficient  order  exponents"; the exponents of parameters follow a bar or are "7^1",
// and with `show_sparse` the monomial is "(Δx₁)¹ (Δk₂)²".
#include <fmt/format.h>

#include <algorithm>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/headers.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

struct JuliaRow {
  MapLines at;
  int component = 0;
  Coefficient coefficient;
  int order = 0;
  Powers variables;  // either may stop after its last power
  Powers parameters;
};

// Nothing unless this is a line of column titles; else whether the rows name their component.
std::optional<bool> titles_with_index(std::string_view line) {
  const std::string lower = lower_case(line);
  std::string_view rest = lower;
  std::string_view word = take_word(rest);
  const bool indexed = word == "out" || word == "index";
  if (indexed) word = take_word(rest);
  if (word != "coefficient" && (word != "real" || !take_word(rest).starts_with("imag"))) return std::nullopt;
  if (take_word(rest) != "order") return std::nullopt;
  word = take_word(rest);
  return word.starts_with("exponent") || word == "monomial" ? std::optional(indexed) : std::nullopt;
}

// A number in the raised or lowered `digits`, or -1.
int take_script(std::string_view& text, std::u32string_view digits) {
  int number = -1;
  for (Character next = character_at(text, 0);
       digits.find(next.code) != digits.npos && number <= max_file_variables; next = character_at(text, 0)) {
    number = 10 * std::max(number, 0) + static_cast<int>(digits.find(next.code));
    text.remove_prefix(next.bytes);
  }
  return number;
}

bool read_monomial(std::string_view text, JuliaRow& row) {
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    const std::size_t letter = word.find_first_of("xk");
    if (letter == word.npos) return false;
    Powers& powers = word[letter] == 'x' ? row.variables : row.parameters;
    word.remove_prefix(letter + 1);
    const int index = take_script(word, U"₀₁₂₃₄₅₆₇₈₉");
    if (!word.starts_with(')')) return false;
    word.remove_prefix(1);
    const int power = take_script(word, U"⁰¹²³⁴⁵⁶⁷⁸⁹");
    if (index < 1 || index > max_file_variables || power < 0 || power > da::max_order || !word.empty())
      return false;
    powers.resize(std::max<std::size_t>(powers.size(), index));
    powers[index - 1] = power;
  }
  return true;
}

bool read_exponents(std::string_view text, int parameters, JuliaRow& row) {
  const std::optional<std::string_view> after_bar = text_after(text, "|");
  const int sparse = after_bar ? 0 : parameters;
  const std::optional<Powers> dense = read_powers(text.substr(0, text.find('|')), row.order, Powers(sparse));
  if (!dense) return false;
  row.variables.assign(dense->begin(), dense->end() - sparse);
  const auto rest =
      after_bar ? read_powers(*after_bar, row.order) : Powers(dense->end() - sparse, dense->end());
  row.parameters = rest.value_or(Powers());
  return rest.has_value();
}

// The text of "Descriptor(NV=6, MO=3, NP=1, PO=2)", which is on a line of its own or part of a type.
std::optional<MapShape> read_descriptor(const MapLines& at, std::string_view title) {
  const std::size_t start = title.rfind("Descriptor(NV");
  if (start == title.npos) return std::nullopt;
  const std::string_view text = title.substr(start, title.find(')', start) - start);
  const auto list = [&](std::string_view key) {
    const std::optional<std::string_view> rest = text_after(text, key);
    return rest ? std::optional(rest->substr(0, rest->find(']'))) : std::nullopt;
  };
  MapShape shape = make_shape(at, header_field(text, "NV").value_or(0), header_field(text, "NP").value_or(0),
                              header_field(text, "MO").value_or(0));
  limit_powers(at, shape, header_field(text, "PO"), list("NO=["));
  for (const auto& [key, first] : {std::pair{"VOS=[", 0}, {"POS=[", shape.variables - shape.parameters}}) {
    const std::vector<double> limits = numbers_in(list(key).value_or(""));
    for (std::size_t i = 0; i < limits.size() && first + i < shape.variables; ++i) {
      std::uint8_t& limit = shape.power_limits[first + i];
      limit = static_cast<std::uint8_t>(std::clamp<double>(limits[i], 0, limit));
    }
  }
  return shape;
}

// The n of "n-element Vector{TPS64}:".
std::optional<int> announced_elements(std::string_view title) {
  const std::size_t end = title.rfind("-element");
  if (end == title.npos) return std::nullopt;
  std::string_view count = title.substr(0, end);
  count.remove_prefix(count.find_last_not_of("0123456789") + 1);
  return take_integer(count);
}

class JuliaReader {
 public:
  explicit JuliaReader(const MapLines& lines)
      : lines_(lines),
        title_(lines.title()),
        stated_(read_descriptor(lines, title_)),
        indexed_(titles_with_index(lines.line()) == true) {}

  MapFile read() {
    read_rows();
    const MapLines end = lines_;
    reject_later_rows();
    const MapShape shape = stated_.value_or(shape_of_rows(end));
    map_.state_shape(end, shape);
    for (JuliaRow& row : rows_) add(row);
    const int variables = shape.variables - shape.parameters;
    map_.require_components(end, announced_elements(title_).value_or(variables - variables % 2));
    MapFile file = map_.finish(end);
    file.tracked = std::min(map_.components(), variables);
    const std::string_view orbit =
        text_after(text_after(title_, "Reference Orbit").value_or(""), "\n").value_or("");
    const std::vector<double> reference =
        numbers_in(orbit.substr(0, std::min(orbit.find("Last plane"), orbit.find("Orbital Ray"))));
    if (reference.size() == variables) file.reference = reference;
    require_last_terms(end, file);
    return file;
  }

 private:
  void read_rows() {
    if (!indexed_) map_.add_component();
    for (lines_.advance(); !lines_.done(); lines_.advance()) {
      std::string_view rest = lines_.line();
      if (has_text(rest, "⋮") || has_text(rest, "⋯") || has_text(rest, "omitted") ||
          has_text(rest, "truncated")) {
        lines_.fail(
            "Julia has cut this map to fit the screen; print it with IOContext(io, :limit => false, "
            ":displaysize => (10^9, 10^4))");
      }
      if (is_rule(rest, '-')) continue;
      if (!indexed_) {
        if (titles_with_index(rest)) {
          map_.add_component();
        } else if (!rest.ends_with(':') && !rest.starts_with("Descriptor(") && !has_text(rest, "ZERO")) {
          read_row(rest, map_.components() - 1);
        }
      } else if (const std::optional<int> component = take_component(rest)) {
        if (*component > map_.components()) map_.require_components(lines_, *component + 1);
        map_.grow_to(*component + 1);
        if (!has_text(rest, "ZERO")) read_row(rest, *component);
      } else {
        if (map_.components() == 0) lines_.fail_expecting("a row of the map");
        return;
      }
    }
  }

  // Spin and radiation may follow the map.
  void reject_later_rows() {
    for (const MapLines end = lines_; !lines_.done(); lines_.advance()) {
      std::string_view rest = lines_.line();
      const std::optional<int> component = take_component(rest);
      if (component == 0) map_.fail_second_map(lines_);
      if (component) end.fail_expecting("a row of the map");
    }
  }

  static std::optional<int> take_component(std::string_view& row) {
    std::string_view label = take_label(row).value_or("");
    const int number = take_integer(label).value_or(0);
    return number > 0 ? std::optional(number - 1) : std::nullopt;
  }

  void read_row(std::string_view rest, int component) {
    const std::optional<Coefficient> coefficient = take_complex(rest);
    const std::optional<int> order = take_integer(rest);
    JuliaRow row{lines_, component, coefficient.value_or(Coefficient{}), order.value_or(-1)};
    const bool constant = row.order == 0 && trimmed(rest) == "1";
    const bool sparse = constant || has_text(rest, "(");
    const bool has_powers =
        constant ||
        (sparse ? read_monomial(rest, row) : read_exponents(rest, stated_ ? stated_->parameters : 0, row));
    if (!coefficient || !order || !has_powers)
      lines_.fail_expecting("a row of coefficient, order and exponents that add up to it");
    sparse_ = sparse_ || sparse;
    rows_.push_back(std::move(row));
  }

  MapShape shape_of_rows(const MapLines& at) const {
    std::size_t variables = sparse_ ? map_.components() : 1;
    std::size_t parameters = 0;
    int order = 0;
    for (const JuliaRow& row : rows_) {
      variables = std::max(variables, row.variables.size());
      parameters = std::max(parameters, row.parameters.size());
      order = std::max(order, row.order);
    }
    return make_shape(at, static_cast<int>(variables), static_cast<int>(parameters), order);
  }

  void add(JuliaRow& row) {
    const std::size_t parameters = map_.shape().parameters;
    const std::size_t variables = map_.shape().variables - parameters;
    if (sparse_) {
      row.variables.resize(std::max(variables, row.variables.size()));
      row.parameters.resize(std::max(parameters, row.parameters.size()));
    }
    if (row.variables.size() != variables) row.at.fail_expecting(fmt::format("{} exponents", variables));
    Powers powers = row.variables;
    powers.insert(powers.end(), row.parameters.begin(), row.parameters.end());
    require_order(row.at, powers, row.order);
    map_.add(row.at, row.component, powers, row.coefficient);
  }

  MapLines lines_;
  std::string title_;
  std::optional<MapShape> stated_;
  bool indexed_;
  bool sparse_ = false;
  std::vector<JuliaRow> rows_;
  MapBuilder map_;
};

}  // namespace

bool starts_gtpsa(const MapLines& lines) { return titles_with_index(lines.line()).has_value(); }

MapFile read_gtpsa(MapLines lines) { return JuliaReader(lines).read(); }

}  // namespace tunescan::engine
