// The part of a map file that a study uses.
#pragma once

#include "engine/config/setting.hpp"
#include "engine/dynamics/system.hpp"
#include "engine/map_files/map_file.hpp"

namespace tunescan::engine {

struct MapRequest {
  const System& system;
  const Setting& table;  // [system]
  int order = 0;
  std::string order_place;
  bool timed = false;  // whether the change of t is needed
};

struct SelectedMap {
  MapTable table;
  std::vector<std::string> doubts;  // about whether this is the map that the user means
};

// The components of the system's variables, in those and its knobs, up to `order`. The file's other variables
// are zero. `name` is the file's. Throws InputError.
SelectedMap select_map(const MapFile& file, const std::string& name, const MapRequest& request);

}  // namespace tunescan::engine
