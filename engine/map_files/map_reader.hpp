// Maps that other codes wrote. Each format has its reader in readers/.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "engine/map_files/map_file.hpp"

namespace tunescan::engine {

inline constexpr std::size_t max_map_file_mebibytes = 256;

// Detects the format from `text`, which is decoded already. Throws InputError under `name`.
MapFile read_map(std::string_view text, const std::string& name);

}  // namespace tunescan::engine
