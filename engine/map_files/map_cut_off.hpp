// Where no line closes a map, a file that is cut between two rows shows it only in its mathematics.
#pragma once

#include "engine/map_files/map_file.hpp"
#include "engine/map_files/map_rows.hpp"

namespace tunescan::engine {

// Fails at `end` if the last pair of components is canonical up to the order at which the last one stops,
// and not beyond. A blank line at the end vouches for the file.
void require_last_terms(const MapLines& end, const MapFile& file);

}  // namespace tunescan::engine
