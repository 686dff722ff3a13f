// Pairs the real eigenvectors of a matrix into planes: saddles and nodes.
#pragma once

#include "engine/linear/eigenspaces.hpp"

namespace tunescan::engine {

// Each is (s - i l) / sqrt(2), for the directions s of its smaller multiplier and l of its larger one. They
// are equally long and span the area -1, so that this has the action 1, like the mode of a centre. Empty if
// the spaces have too few eigenvectors.
std::vector<Mode> real_planes(std::vector<Eigenspace> spaces, bool is_field);

}  // namespace tunescan::engine
