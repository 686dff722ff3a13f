// The map of a piece of a ring in one case, outside any algebra.
#pragma once

#include <span>
#include <vector>

#include "kernels/series.hpp"

namespace tunescan::engine::lattice {

// It takes displacements from one orbit to displacements from the next, so it has no constant part. Without
// cavities, a fifth component may hold the change of t.
struct StoredMap {
  int order = 0;
  int components = 0;
  std::vector<double>
      words;  // by component: the high words of all monomials, and in double-double the low ones
};

// In the order and precision of `algebra`. Components beyond `moving` are zero.
StoredMap scaled_identity(const da::Algebra& algebra, int moving, int components, double factor);

// One map a lane. Spare lanes repeat the last. The maps must have the algebra's order and precision.
da::Map side_by_side(std::span<const StoredMap* const> maps, const da::Algebra& algebra);

// The first lanes of `map`, through `order`.
void take_apart(const da::Map& map, int order, std::span<StoredMap* const> lanes);

}  // namespace tunescan::engine::lattice
