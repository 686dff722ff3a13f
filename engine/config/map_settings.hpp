// system.map_file: one file, or one for each point of the grid.
#pragma once

#include <optional>
#include <string>

#include "engine/config/setting.hpp"
#include "engine/config/study.hpp"

namespace tunescan::engine {

// Whether `table`, which is [system], names its map files by this parameter.
bool names_map_files(const Setting& table, const std::string& parameter);

// Gives the study its tables. `root` is the config. `kept_text` is what an archive has of a single file, and
// nothing when the files are on disk. Unless `check_all`, a scan's files are only read when they are needed.
void read_map_files(Study& study, const Setting& root, const std::optional<std::string>& kept_text,
                    bool check_all);

}  // namespace tunescan::engine
