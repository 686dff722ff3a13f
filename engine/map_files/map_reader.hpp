// Maps that PTC, MAD-NG, DACE or COSY INFINITY wrote.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

inline constexpr std::size_t max_map_file_mebibytes = 256;

struct MapFile {
  MapTable table;                  // every component and variable; no term is zero
  int parameters = 0;              // how many of the last variables the file calls parameters
  int tracked = 0;                 // how many leading components are known to be their variable's image
  std::vector<std::string> names;  // of the components, in lower case, if the format has them
  std::vector<std::uint8_t> power_limits;  // for each variable, the order up to which its terms are complete
  std::string end_place;                   // "file:line" of the last line
};

// Detects the format from `text`, which is decoded already. Throws InputError under `name`.
MapFile read_map(std::string_view text, const std::string& name);

}  // namespace tunescan::engine
