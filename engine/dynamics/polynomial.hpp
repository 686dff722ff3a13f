// The values of a list of terms.
#pragma once

#include "engine/dynamics/coordinates.hpp"
#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

// Each component's terms of degrees `low` to `high`. Variables beyond the point's, the knobs, are zero.
Coordinates values_at(const MapTable& table, const Coordinates& point, int low, int high);

inline Coordinates values_at(const MapTable& table, const Coordinates& point) {
  return values_at(table, point, 0, table.order);
}

}  // namespace tunescan::engine
