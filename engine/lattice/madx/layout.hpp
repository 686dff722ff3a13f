// Writes out lines and sequences.
#pragma once

#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

struct Slot {
  const ElementDefinition* element;  // null for a gap
  Quantity gap;
};

// `name` must be a line or a sequence of the workspace. Throws InputError.
std::vector<Slot> lay_out(std::string_view name, Workspace& workspace);

}  // namespace tunescan::engine::lattice
