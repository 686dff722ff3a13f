// Takes a point across a stretch of elements at once, by its map about a nearby orbit.
#pragma once

#include "engine/lattice/turn/phase.hpp"
#include "engine/lattice/turn/stored_map.hpp"

namespace tunescan::engine::lattice {

struct Shortcut {
  // Also gives the derivatives by the first `moving` coordinates. Real is the precision of the map.
  template <class Real>
  void cross(Phase& z, Transfer<Real>& matrix, int moving) const;

  std::size_t first;  // among the items of the beamline
  std::size_t end;
  const Phase& entry;  // of that orbit
  const Phase& exit;
  const StoredMap& map;
  const da::Shape& shape;
};

}  // namespace tunescan::engine::lattice
