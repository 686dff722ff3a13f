// The keys of a study whose system is a MAD-X lattice.
#pragma once

#include "engine/config/setting.hpp"
#include "engine/config/study.hpp"

namespace tunescan::engine {

// Fails unless its key could be a variable of a MAD-X file, or an attribute such as "sf->k2".
void check_lattice_axis(const Setting& axis, const System& system);
// The same for a knob. Gives its name, in the letter case of its axis if it has one.
std::string lattice_knob(const Setting& entry, const System& system);

// Reads the files, once the rest of the system is known. Throws InputError.
void read_lattice_files(Study& study, const Setting& root, const std::vector<const Setting*>& parameters);

}  // namespace tunescan::engine
