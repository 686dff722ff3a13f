// The file that a name with fields gives each point of the grid.
#pragma once

#include <string>
#include <vector>

#include "engine/config/axis.hpp"
#include "engine/config/setting.hpp"
#include "engine/text/input_files.hpp"

namespace tunescan::engine {

struct FileGrid {
  std::vector<int> parameters;     // those that the name has, ascending
  std::vector<std::string> names;  // for each point of their axes, the last running fastest
  std::vector<std::string> warnings;
};

// Names are matched by the numbers in them, not by their spelling. A point takes its best match, so the files
// that are chosen give the same choice again without the others. Throws InputError if a point has none.
FileGrid find_files(const Setting& pattern, const Setting& scan, const std::vector<Axis>& axes,
                    const InputFiles& inputs);

}  // namespace tunescan::engine
