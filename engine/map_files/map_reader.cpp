#include "engine/map_files/map_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/map_header.hpp"
#include "engine/map_files/map_rows.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

using PowerList = std::vector<std::uint8_t>;

// DACE and COSY write DA vectors alike but for the widths. `columns` is COSY's PM.
enum class Format { ptc, mad_ng, da_vectors, columns };

// The digits that each format prints at the least, so that a "0.5" that someone typed is not taken as rough.
constexpr int row_digits = 13;
constexpr int column_digits = 7;

bool is_titles(std::string_view line) { return take_word(line) == "I" && take_word(line) == "COEFFICIENT"; }

bool says_zero(std::string_view line) {
  return take_word(line) == "ALL" &&
         (trimmed(line).starts_with("COMPONENTS") || take_word(line) == "COEFFICIENTS");
}

bool starts_with_number(std::string_view line) {
  const std::size_t first = line.find_first_not_of("+-.");
  return first < 3 && is_digit(line[first]);
}

std::optional<Format> format_started_by(std::string_view line) {
  if (header_field(line, "NV")) return header_field(line, "MO") ? Format::mad_ng : Format::ptc;
  if (is_titles(line) || says_zero(line)) return Format::da_vectors;
  if (starts_with_number(line) && !take_integer(line)) return Format::columns;
  return std::nullopt;
}

// The n of "[nR] name =" in MAD-NG, and of "[[[ n vector" in DACE.
std::optional<int> announced_components(std::string_view line) {
  if (!line.starts_with('[')) return std::nullopt;
  line.remove_prefix(std::min(line.find_first_not_of('['), line.size()));
  line = line.substr(0, line.find_first_of("RC"));
  return take_integer(line);
}

class Reader {
 public:
  Reader(std::string_view text, const std::string& name) : lines_(text, name) {
    if (lines_.done()) throw InputError(name, "the map file is empty");
  }

  MapFile read() {
    format_ = skip_title();
    while (!lines_.done()) {
      if (announced_ && lines_.line() == "]]]") {
        lines_.advance();
        continue;
      }
      check_next_block();
      switch (format_) {
        case Format::ptc: ptc_block(); break;
        case Format::mad_ng: mad_ng_block(); break;
        case Format::da_vectors: da_vector(); break;
        case Format::columns: columns(); break;
      }
    }
    return finished();
  }

 private:
  Format skip_title() {
    const MapLines first = lines_;
    for (; !lines_.done(); lines_.advance()) {
      std::string_view line = lines_.line();
      if (const auto format = format_started_by(line)) return *format;
      if (const auto count = announced_components(line)) announced_ = count;
      if (take_integer(line) && take_coefficient(line)) {
        lines_.fail("a row before any header or column titles: the start of the map is missing");
      }
    }
    first.fail("this is not a map in a format of PTC, MAD-NG, DACE or COSY; it starts with " +
               cited(first.line()));
  }

  void check_next_block() const {
    const std::optional<Format> format = format_started_by(lines_.line());
    if (announced_components(lines_.line())) fail_second_map();
    if (!format) lines_.fail_expecting("the start of a component");
    if (format != format_) {
      lines_.fail(cited(lines_.line()) +
                  " does not fit the format in which the file starts: it is mixed up or cut off");
    }
    if (components().empty()) return;
    // PTC writes six components for five variables.
    const int most =
        announced_.value_or(shape_.variables > 0 ? (shape_.variables + 1) / 2 * 2 : max_file_variables);
    if (format_ == Format::columns || components().size() >= most) fail_second_map();
  }

  [[noreturn]] void fail_second_map() const {
    lines_.fail(fmt::format("a second map starts here, after {} components; keep one map in a file",
                            components().size()));
  }

  void ptc_block() {
    header(read_ptc_header(lines_));
    if (!rows() || lines_.after_blank() || !lines_.done()) return;
    // Stripping the white space from a file's end takes the closing line with it.
    const bool stripped = !lines_.ends_with_newline() && components().size() % 2 == 0 &&
                          components().size() >= std::min(shape_.variables, 6) &&
                          last_degree_ == shape_.order && last_digits_ == most_digits_;
    if (!stripped) lines_.fail_expecting("more rows, or the blank line that closes a component,");
  }

  void mad_ng_block() {
    const MapHeader read = read_mad_ng_header(lines_);
    if (!file_.names.empty() && !announced_ && components().size() >= shape_.variables) fail_second_map();
    file_.names.push_back(read.name);
    header(read);
    rows();
  }

  void da_vector() {
    const bool has_rows = rows();
    if (is_rule(lines_.line(), '-')) {
      lines_.advance();
    } else if (has_rows) {
      lines_.fail_expecting("a row, or the dashes that close a component,");
    }
  }

  void header(const MapHeader& read) {
    if (!components().empty() && read.shape != shape_) {
      lines_.fail("this component's order or variables differ from the first one's: the file mixes two maps");
    }
    shape_ = read.shape;
    lines_.advance();
    if (!is_rule(lines_.line(), '*')) lines_.fail_expecting("a line of asterisks");
    lines_.advance();
  }

  // One component, from its column titles on. False if it is zero in words.
  bool rows() {
    file_.table.components.emplace_back();
    seen_.clear();
    const bool titled = is_titles(lines_.line());
    if (titled) lines_.advance();
    if (says_zero(lines_.line())) {
      lines_.advance();
      return false;
    }
    if (!titled) lines_.fail_expecting("the column titles");
    do {
      row();
    } while (starts_with_number(lines_.line()) && !at_header());
    return true;
  }

  // A component's name may start with a digit.
  bool at_header() const { return header_field(lines_.line(), "NV").has_value(); }

  void row() {
    std::string_view rest = lines_.line();
    const std::optional<int> index = take_integer(rest);
    std::optional<Coefficient> coefficient = take_coefficient(rest);
    const int order = take_integer(rest).value_or(-1);
    const auto powers = read_powers(rest, da::max_order < order ? -1 : order, PowerList(shape_.parameters));
    if (!index || !coefficient || !powers) {
      lines_.fail_expecting("a row of index, coefficient, order and exponents that add up to it");
    }
    if (*index != seen_.size() + 1) {
      lines_.fail(fmt::format("row {} stands where row {} should: rows are missing or mixed up", *index,
                              seen_.size() + 1));
    }
    note_monomial(*powers);
    if (total_degree(*powers) != order) {
      lines_.fail(
          fmt::format("the exponents add up to {}, but the row's order is {}", total_degree(*powers), order));
    }
    lines_.advance();
    if (format_ == Format::ptc) take_full_precision(*coefficient);
    add_term(file_.table.components.back(), *powers, *coefficient);
  }

  // The PTC in MAD-X repeats each coefficient on a line of its own, with all its digits.
  void take_full_precision(Coefficient& coefficient) {
    std::string_view rest = lines_.line();
    const std::optional<Coefficient> full = take_coefficient(rest);
    const bool repeated = full && rest.empty();
    if (!repeats_) repeats_ = repeated;
    if (!*repeats_) return;
    if (!repeated) lines_.fail_expecting("the last row's coefficient in full precision");
    if (abs(full->value - coefficient.value).hi > 1e-11 * abs(full->value).hi) {
      lines_.fail(cited(lines_.line()) +
                  " is not the coefficient of the row before: the file is mixed up or cut off");
    }
    coefficient = *full;
    lines_.advance();
  }

  void columns() {
    least_digits_ = column_digits;
    for (; !is_rule(lines_.line(), '-'); lines_.advance()) {
      std::string_view rest = lines_.line();
      std::vector<Coefficient> coefficients;
      while (rest.find('.') != rest.npos) {
        const std::optional<Coefficient> coefficient = take_coefficient(rest);
        if (!coefficient) break;
        coefficients.push_back(*coefficient);
      }
      PowerList powers;
      for (const char digit : rest) {
        if (is_digit(digit)) powers.push_back(digit - '0');
      }
      if (coefficients.empty() || powers.empty() || rest.find_first_not_of("0123456789 \t") != rest.npos) {
        lines_.fail_expecting("a row of coefficients and exponent digits, or the dashes that close the map,");
      }
      if (components().empty()) file_.table.components.resize(coefficients.size());
      if (coefficients.size() != components().size()) {
        lines_.fail_expecting(fmt::format("{} coefficients, as in the first row,", components().size()));
      }
      note_monomial(powers);
      for (std::size_t i = 0; i < coefficients.size(); ++i)
        add_term(file_.table.components[i], powers, coefficients[i]);
    }
    lines_.advance();
  }

  void note_monomial(const PowerList& powers) {
    if (shape_.variables == 0)
      shape_.variables = static_cast<int>(std::min<std::size_t>(powers.size(), max_file_variables));
    if (powers.size() != shape_.variables) {
      lines_.fail_expecting(fmt::format("{} exponents", shape_.variables - shape_.parameters));
    }
    last_degree_ = total_degree(powers);
    if (const int highest = has_header() ? shape_.order : da::max_order; last_degree_ > highest) {
      lines_.fail(fmt::format("a term of order {}, where the highest can be {}", last_degree_, highest));
    }
    shape_.order = std::max(shape_.order, last_degree_);
    if (!seen_.insert(powers).second)
      lines_.fail("an earlier row has the same exponents: the file is mixed up");
  }

  void add_term(std::vector<MapTerm>& component, const PowerList& powers, const Coefficient& coefficient) {
    last_digits_ = coefficient.digits;
    most_digits_ = std::max(most_digits_, last_digits_);
    if (coefficient.value.hi != 0) component.push_back({powers, coefficient.value});
  }

  MapFile finished() {
    const int count = static_cast<int>(components().size());
    const int phase_space = shape_.variables - shape_.parameters;
    int expected = announced_.value_or(format_ == Format::mad_ng ? phase_space : 0);
    if (format_ == Format::ptc && count < phase_space) expected = count + count % 2;
    if (count < expected) lines_.fail_expecting(fmt::format("component {} of {}", count + 1, expected));
    if (shape_.variables == 0) lines_.fail("every component of the map is zero");

    file_.table.variables = shape_.variables;
    file_.table.order = shape_.order;
    file_.end_place = lines_.place();
    file_.parameters = shape_.parameters;
    file_.power_limits = shape_.power_limits;
    file_.power_limits.resize(shape_.variables, shape_.order);
    // PTC's sixth component is the path length even where its sixth variable is a parameter.
    if (format_ == Format::ptc) file_.tracked = std::min({count, phase_space, 5});
    if (format_ == Format::mad_ng) file_.tracked = std::min(count, phase_space);
    if (has_header() && !lines_.after_blank() && lacks_last_terms(file_)) {
      lines_.fail(
          "the file seems to be cut off: the map is symplectic only below the order at which it ends; if it "
          "is whole, add a blank line at its end");
    }

    // Only the shortest numbers pass for exact. Others have been cut, whatever their format usually prints.
    const int digits = most_digits_ > 3 ? most_digits_ : least_digits_;
    for (auto& component : file_.table.components) {
      for (MapTerm& term : component) {
        const double leading = std::floor(std::log10(std::abs(term.value.hi)));
        term.uncertainty = 0.5 * std::pow(10.0, leading + 1 - digits);
      }
    }
    return std::move(file_);
  }

  bool has_header() const { return format_ == Format::ptc || format_ == Format::mad_ng; }
  const std::vector<std::vector<MapTerm>>& components() const { return file_.table.components; }

  MapLines lines_;
  Format format_ = Format::ptc;
  std::optional<int> announced_;
  MapShape shape_;
  MapFile file_;
  std::set<PowerList> seen_;  // in the current component
  std::optional<bool> repeats_;
  int last_degree_ = 0;
  int last_digits_ = 0;
  int least_digits_ = row_digits;
  int most_digits_ = 0;
};

}  // namespace

MapFile read_map(std::string_view text, const std::string& name) {
  const std::string plain = plain_form(text);
  return Reader(plain, name).read();
}

}  // namespace tunescan::engine
