// The table of index, coefficient, order and exponents in which PTC, MAD-NG, DACE and COSY print a series.
#pragma once

#include <functional>
#include <optional>

#include "engine/map_files/map_builder.hpp"

namespace tunescan::engine {

bool is_column_titles(std::string_view line);
bool says_zero(std::string_view line);
bool is_lone_number(std::string_view line);

// The n of "[nR] name =" in MAD-NG, and of "[[[ n vector" in DACE: in a line, or last in the title.
std::optional<int> announced_components(std::string_view line);
std::optional<int> announced_in_title(const MapLines& lines);
// Fails if the map has all that were announced, or else one for each variable, rounded up to pairs.
void require_room(const MapLines& at, const MapBuilder& map, std::optional<int> announced);

// Given the lines after a row, it may take some and amend the row's coefficient.
using RowSequel = std::function<void(MapLines& lines, Coefficient& coefficient)>;

// Reads one component, from its column titles on. False if it is zero in words.
bool read_numbered_rows(MapLines& lines, MapBuilder& map, const RowSequel& sequel = {});

}  // namespace tunescan::engine
