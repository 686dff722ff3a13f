// The elements at which a study looks at the ring.
#pragma once

#include "engine/lattice/reader.hpp"

namespace tunescan::engine::lattice {

// A pattern is a name, `name[occurrence]`, or a POSIX extended regular expression for whole names, in any
// letter case. The result is in the order of the ring. Throws InputError for a pattern that matches nothing.
std::vector<Observed> observed_places(const Lattice& lattice, const std::vector<Mention>& patterns);

}  // namespace tunescan::engine::lattice
