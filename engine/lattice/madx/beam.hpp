// The `beam` command.
#pragma once

#include "engine/lattice/madx/arguments.hpp"
#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

// With `reset`, as `resbeam`.
void define_beam(const Word& command, const std::vector<Argument>& arguments, bool reset,
                 Workspace& workspace);

// The sequence's own beam, or else the default one. Before any command, that is of positrons at 1 GeV.
const BeamDefinition& beam_for(Workspace& workspace, std::string_view sequence);

}  // namespace tunescan::engine::lattice
