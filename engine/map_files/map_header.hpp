// The line with which PTC and MAD-NG start a component.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/map_files/map_rows.hpp"

namespace tunescan::engine {

struct MapShape {
  int variables = 0;  // parameters included
  int parameters = 0;
  int order = 0;
  std::vector<std::uint8_t> power_limits;

  bool operator==(const MapShape&) const = default;
};

struct MapHeader {
  std::string name;
  MapShape shape;
};

// The whole number in a field such as "NV =  6".
std::optional<int> header_field(std::string_view line, std::string_view key);

// Reads the current line, and fails there if it is not such a header.
MapHeader read_ptc_header(const MapLines& lines);
MapHeader read_mad_ng_header(const MapLines& lines);

}  // namespace tunescan::engine
