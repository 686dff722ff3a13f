// Help for the tests of map files.
#pragma once

#include <algorithm>
#include <map>

#include "engine/map_files/map_reader.hpp"
#include "tests/support/inputs.hpp"

namespace tunescan::test {

using Exponents = std::vector<std::uint8_t>;
using Coefficients = std::vector<std::map<Exponents, double>>;

inline Coefficients coefficients_of(const engine::MapTable& table) {
  Coefficients all(table.components.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const engine::MapTerm& term : table.components[i]) all[i][term.powers] = term.value.hi;
  }
  return all;
}

inline Coefficients coefficients_in(const std::string& text) {
  return coefficients_of(engine::read_map(text, "map").table);
}

inline std::string map_refusal(const std::string& text) {
  return refusal([&] { engine::read_map(text, "map"); });
}

inline std::string place_of_line_with(const std::string& text, std::string_view part) {
  return "map:" + std::to_string(1 + std::count(text.begin(), text.begin() + text.find(part), '\n'));
}

inline void check_refused_at(const std::string& text, std::string_view part, std::string_view cause) {
  check_message(map_refusal(text), place_of_line_with(text, part), cause);
}

}  // namespace tunescan::test
