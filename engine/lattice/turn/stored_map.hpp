// The map of a piece of a ring in one case, outside any algebra.
#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "kernels/series.hpp"

namespace tunescan::engine::lattice {

// It takes displacements from one orbit to displacements from the next, so it has no constant part. Without
// cavities, a fifth component may hold the change of t.
struct StoredMap {
  // Real is the map's own precision, and `size` its number of monomials.
  template <class Real>
  Real at(int component, std::size_t monomial, std::size_t size) const {
    if constexpr (std::is_same_v<Real, double>) {
      return words[component * size + monomial];
    } else {
      return {words[2 * component * size + monomial], words[(2 * component + 1) * size + monomial]};
    }
  }
  void set(int component, std::size_t monomial, std::size_t size, double value) {
    words[component * size + monomial] = value;
  }
  void set(int component, std::size_t monomial, std::size_t size, da::DoubleDouble value) {
    set(2 * component, monomial, size, value.hi);
    set(2 * component + 1, monomial, size, value.lo);
  }

  int order = 0;
  int components = 0;
  // By component: the high words of all monomials, and in double-double the low ones.
  std::vector<double> words;
};

// In the order and precision of `algebra`. Components beyond `moving` are zero.
StoredMap scaled_identity(const da::Algebra& algebra, int moving, int components, double factor);

// A map in double-double, continued by the higher orders of one in doubles.
StoredMap with_higher_orders(const StoredMap& wide, const StoredMap& narrow);

// One map a lane. Spare lanes repeat the last. The maps must have the algebra's order and precision.
da::Map side_by_side(std::span<const StoredMap* const> maps, const da::Algebra& algebra);

// The first lanes of `map`, through `order`.
void take_apart(const da::Map& map, int order, std::span<StoredMap* const> lanes);

}  // namespace tunescan::engine::lattice
