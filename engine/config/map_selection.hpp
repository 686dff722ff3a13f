// The part of a map file that a study uses.
#pragma once

#include "engine/config/setting.hpp"
#include "engine/dynamics/system.hpp"
#include "engine/map_files/map_reader.hpp"

namespace tunescan::engine {

// The components of the system's variables, in those and its knobs, up to `order`. The file's other variables
// are zero. `table` is [system]. Throws InputError.
MapTable select_map(const MapFile& file, const System& system, const Setting& table, int order,
                    const std::string& order_place);

}  // namespace tunescan::engine
