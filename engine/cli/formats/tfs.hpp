// MAD-X's Table File System.
#pragma once

#include <ostream>
#include <string>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// The rows and columns of the CSV export.
void write_tfs(std::ostream& out, const Archive& archive, const Selection& selection,
               const std::string& quantity);

// As `twiss` would: a row for the start of a lattice and one for each observed element, at the highest order.
void write_optics_tfs(std::ostream& out, const Archive& archive, const Selection& selection);

}  // namespace tunescan::engine
