// Where no line closes a map, a file that is cut between two rows shows it only in its mathematics.
#pragma once

#include "engine/map_files/map_reader.hpp"

namespace tunescan::engine {

// Whether the last pair of components is canonical up to the order at which the last one stops, and not
// beyond.
bool lacks_last_terms(const MapFile& file);

}  // namespace tunescan::engine
