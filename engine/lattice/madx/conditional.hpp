// if, elseif and else.
#pragma once

#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

bool starts_conditional(Words words);

// Takes all branches off the front of `words`, and gives the statements of the one that holds, if any.
Words take_conditional(Words& words, Workspace& workspace);

}  // namespace tunescan::engine::lattice
