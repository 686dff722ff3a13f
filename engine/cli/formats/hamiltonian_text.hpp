// The normal Hamiltonian of a case, in actions and angles.
#pragma once

#include <ostream>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// With the digits that hold, and without the terms that cannot be told from zero.
void print_hamiltonian(std::ostream& out, const StoredCase& stored, const System& system);

}  // namespace tunescan::engine
