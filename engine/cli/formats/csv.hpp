// One quantity of many cases as a CSV table.
#pragma once

#include <ostream>
#include <string>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// A row for each value, with its low word and error if the archive has them.
void write_csv(std::ostream& out, const Archive& archive, const Selection& selection,
               const std::string& quantity);

}  // namespace tunescan::engine
