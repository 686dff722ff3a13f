// What PTC prints around and between the series of a map, in MAD-X and as stand-alone FPP alike.
#pragma once

#include <functional>

#include "engine/map_files/map_builder.hpp"

namespace tunescan::engine {

// Reads one component, from the line after its header and asterisks. True if it ends in a way that shows
// that nothing is cut off.
using PtcSeriesReader = std::function<bool(MapLines& lines, MapBuilder& map)>;

MapFile read_ptc_frame(MapLines lines, const PtcSeriesReader& read_series);

}  // namespace tunescan::engine
