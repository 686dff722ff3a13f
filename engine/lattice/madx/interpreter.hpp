// Runs the statements of a MAD-X file, as far as they define a lattice.
#pragma once

#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

// `workspace.held` must be set before. Throws InputError.
void interpret(Sources& sources, const SourceFile& file, Workspace& workspace);

}  // namespace tunescan::engine::lattice
