// Maps in the text formats of other codes.
#pragma once

#include <string>
#include <vector>

#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

enum class MapFormat {
  dace,   // one DA vector for each component
  cosy,   // the same, as COSY INFINITY writes DA vectors
  mad_ng  // a damap
};

// `names` has one name for each component. Terms may come in any order; those that are zero are left out.
// Throws InputError for a map that the format cannot hold, such as one with a term that is not finite.
std::string write_map(const MapTable& table, MapFormat format, const std::vector<std::string>& names);

}  // namespace tunescan::engine
