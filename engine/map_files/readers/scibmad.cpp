// The Julia script of Tao's `show taylor_map -scibmad`: a GTPSA.jl descriptor, the reference orbit, and a
// line "v_z[2][[1,0,2,0,0,0]] = 0.5" for each term.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

// The numbers between `opening` and the first `closing` after it.
std::vector<double> numbers_between(std::string_view text, std::string_view opening,
                                    std::string_view closing) {
  const std::string_view rest = text_after(text, opening).value_or("");
  return numbers_in(rest.substr(0, rest.find(closing)));
}

MapShape read_scibmad_shape(const MapLines& at, std::string_view title) {
  const std::vector<double> numbers = numbers_between(title, "Descriptor(", ")");
  const auto fits = [](double number) { return number >= 0 && number <= max_file_variables; };
  if (numbers.size() != 2 || !fits(numbers[0]) || !fits(numbers[1])) {
    at.fail("no 'Descriptor(variables, order)' stands before this line: the start of the map is missing");
  }
  return make_shape(at, static_cast<int>(numbers[0]), 0, static_cast<int>(numbers[1]));
}

// `rest` is as "2][[1,0,2,0,0,0]] = 0.5". Returns the length of the number, without its sign.
std::size_t read_assignment(const MapLines& at, std::string_view rest, MapBuilder& map) {
  std::string indices(rest.substr(0, rest.find('=')));
  std::replace_if(
      indices.begin(), indices.end(),
      [](char sign) {
        return has_text("[],", {&sign, 1});
      },
      ' ');
  std::string_view fields = indices;
  const int component = take_integer(fields).value_or(0) - 1;
  const std::optional<Powers> powers = read_powers(fields, da::max_order);
  std::string_view number = trimmed(text_after(rest, "=").value_or(""));
  const std::size_t length = number.size() - (number.starts_with('-') ? 1 : 0);
  const std::optional<Coefficient> coefficient = take_coefficient(number);
  if (component < 0 || component >= map.shape().variables || !powers || !coefficient || !number.empty()) {
    at.fail_expecting("a term such as 'v_z[2][[1,0,2,0,0,0]] = 0.5'");
  }
  map.add(at, component, *powers, *coefficient);
  return length;
}

}  // namespace

bool starts_scibmad(const MapLines& lines) {
  return lines.line().starts_with("v_") && has_text(lines.line(), "zeros(TPS");
}

MapFile read_scibmad(MapLines lines) {
  const std::string title = lines.title();
  const std::string name = std::string(trimmed(lines.line().substr(0, lines.line().find('='))));
  MapBuilder map;
  map.state_shape(lines, read_scibmad_shape(lines, title));
  std::size_t length = 0;
  for (lines.advance(); !lines.done(); lines.advance()) {
    const std::string_view line = lines.line();
    if (line.starts_with("q_") || line.starts_with("using ")) continue;  // the spin
    if (starts_scibmad(lines) || has_text(line, "Descriptor(")) map.fail_second_map(lines);
    if (!line.starts_with(name + '[')) lines.fail_expecting("a term of " + name);
    const std::size_t before =
        std::exchange(length, read_assignment(lines, line.substr(name.size() + 1), map));
    if (length < before && lines.rest().empty() && !lines.ends_with_newline()) {
      lines.fail("the last number is shorter than the others: the file seems to be cut off");
    }
  }
  map.require_components(lines, map.shape().variables);
  MapFile file = map.finish(lines);
  file.tracked = map.components();
  if (map.components() == bmad_variables().size()) file.names = bmad_variables();
  const std::vector<double> reference = numbers_between(title, "v0" + name.substr(1), "]");
  if (reference.size() == map.components()) file.reference = reference;
  require_last_terms(lines, file);
  return file;
}

}  // namespace tunescan::engine
