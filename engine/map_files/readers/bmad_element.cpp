// A `taylor` element of a Bmad lattice, or just its terms. A term is "{2: 0.5, 1 0 2 0 0 0}", "{2: 0.5 |
// 133}" or "tt2133 = 0.5". The map starts as the identity, and a later term replaces an earlier one.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "engine/map_files/readers/formats.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

constexpr int bmad_size = 6;

std::string_view without_comment(std::string_view line) { return trimmed(line.substr(0, line.find('!'))); }

bool defines_taylor(std::string_view line) {
  const std::string_view kind = text_after(without_comment(line), ":").value_or("");
  return has_text(kind, ",") && lower_case(trimmed(kind.substr(0, kind.find(',')))) == "taylor";
}

// "133" is x y^2.
std::optional<Powers> powers_of_indices(std::string_view indices) {
  Powers powers(bmad_size);
  for (const char index : indices) {
    if (index == ' ' || index == '\t') continue;
    if (index < '1' || index > '6' || total_degree(powers) == da::max_order) return std::nullopt;
    ++powers[index - '1'];
  }
  return powers;
}

class TaylorElement {
 public:
  explicit TaylorElement(const MapLines& start) {
    for (int i = 0; i < bmad_size; ++i) {
      Powers own(bmad_size);
      own[i] = 1;
      terms_.insert({{i, own}, {start, {.value = 1, .digits = 1}}});
    }
  }

  // One of the parts that commas separate, in lower case.
  void read_item(const MapLines& at, std::string_view item) {
    if (item.starts_with('{')) {
      read_braces(at, item.substr(1, item.size() - 2));
    } else if (const auto value = text_after(item, "=")) {
      read_attribute(at, trimmed(item.substr(0, item.find('='))), trimmed(*value));
    }
  }

  MapFile finish(const MapLines& end) const {
    MapBuilder map;
    for (const auto& [key, term] : terms_) map.add(term.first, key.first, key.second, term.second);
    MapFile file = map.finish(end);
    file.names = bmad_variables();
    file.tracked = bmad_size;
    file.reference = reference_;
    return file;
  }

 private:
  void read_braces(const MapLines& at, std::string_view term) {
    const std::string_view output = take_label(term).value_or("");
    const std::size_t mark = std::min(term.find_first_of(",|"), term.size());
    const std::string_view exponents = term.substr(std::min(mark + 1, term.size()));
    const bool listed = term.substr(mark).starts_with(',');
    set_term(at, output, term.substr(0, mark),
             listed ? read_powers(exponents, da::max_order) : powers_of_indices(exponents));
  }

  void read_attribute(const MapLines& at, std::string_view name, std::string_view value) {
    const std::vector<std::string> variables = bmad_variables();
    const auto variable = std::find(variables.begin(), variables.end(), name.substr(0, name.rfind("_ref")));
    const std::vector<double> numbers = numbers_in(value);
    if (name.starts_with("tt") && name.size() > 2) {
      set_term(at, name.substr(2, 1), value, powers_of_indices(name.substr(3)));
    } else if (name == "ref_orbit" && numbers.size() == bmad_size) {
      reference_ = numbers;
    } else if (variable != variables.end() && numbers.size() == 1) {
      reference_.resize(bmad_size);
      reference_[variable - variables.begin()] = numbers[0];
    } else if ((name == "tilt" || name.ends_with("_offset") || name.ends_with("_pitch")) &&
               numbers != std::vector{0.0}) {
      at.fail(
          fmt::format("the element's {} is not part of its terms; write the map with Tao's `show taylor_map`",
                      cited(name)));
    }
  }

  void set_term(const MapLines& at, std::string_view output, std::string_view number,
                const std::optional<Powers>& powers) {
    if (output.starts_with('s')) return;  // of the spin
    const int component = take_integer(output).value_or(0) - 1;
    const std::optional<Coefficient> coefficient = take_coefficient(number);
    if (component < 0 || component >= bmad_size || !coefficient || !trimmed(number).empty() || !powers ||
        powers->size() != bmad_size) {
      at.fail_expecting("terms such as {2: 0.5 | 133}, with plain numbers as their coefficients,");
    }
    terms_.insert_or_assign({component, *powers}, std::pair{at, *coefficient});
  }

  std::map<std::pair<int, Powers>, std::pair<MapLines, Coefficient>> terms_;
  std::vector<double> reference_;
};

// Reads to the end of the statement, which goes on after a comma or "&", within brackets, or before a comma.
void read_statement(MapLines& lines, TaylorElement& element) {
  std::string item;
  int depth = 0;
  for (bool goes_on = true; goes_on; lines.advance()) {
    if (lines.done()) lines.fail_expecting("more terms");
    const std::string line = lower_case(without_comment(lines.line()));
    for (const char sign : line) {
      depth += static_cast<int>(sign == '{' || sign == '(') - static_cast<int>(sign == '}' || sign == ')');
      const bool parts = depth == 0 && (sign == ',' || sign == ';');
      if (!parts && sign != '&') item += sign;
      if (parts || (depth == 0 && sign == '}')) element.read_item(lines, trimmed(std::exchange(item, {})));
    }
    goes_on = depth > 0 || line.ends_with(',') || line.ends_with('&') || line.ends_with('=') ||
              lines.next().line().starts_with(',');
    item += ' ';
    if (!goes_on) element.read_item(lines, trimmed(item));
  }
}

}  // namespace

bool starts_bmad_element(const MapLines& lines) {
  std::string_view rest = lines.line().substr(lines.done() ? 0 : 1);
  return defines_taylor(lines.line()) ||
         (lines.line().starts_with('{') && is_digit(take_label(rest).value_or(" ").front()));
}

MapFile read_bmad_element(MapLines lines) {
  TaylorElement element(lines);
  read_statement(lines, element);
  MapFile file = element.finish(lines);
  for (; !lines.done(); lines.advance()) {
    if (starts_bmad_element(lines) || has_text(lower_case(without_comment(lines.line())), "[tt")) {
      lines.fail(
          "a second map starts here, or a comma is missing before; keep all terms in one taylor element");
    }
  }
  return file;
}

}  // namespace tunescan::engine
