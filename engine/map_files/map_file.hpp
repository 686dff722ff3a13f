// All that a map file says, whatever its format.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

struct MapFile {
  MapTable table;                  // every component and variable; no term is zero
  int parameters = 0;              // how many of the last variables the file calls parameters
  int tracked = 0;                 // how many leading components are known to be their variable's image
  std::vector<std::string> names;  // of the components, in lower case, if the format has them
  std::vector<std::uint8_t> power_limits;  // for each variable, the order up to which its terms are complete
  std::vector<double> reference;           // the point about which the map is expanded, if the file says
  std::string end_place;                   // "file:line" of the last line
};

}  // namespace tunescan::engine
