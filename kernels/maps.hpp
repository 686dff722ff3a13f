// Composition and inversion of maps.
// A map may have fewer components than there are variables. The others are parameters, which it leaves alone.
#pragma once

#include "kernels/matrix.hpp"
#include "kernels/series.hpp"

namespace tunescan::da {

template <class T>
BasicMap<T> identity_map(const Algebra& algebra, int components);

template <class T>
BasicMap<T> restricted(BasicMap<T> map, Degrees degrees) {
  for (BasicSeries<T>& component : map) component.keep(degrees);
  return map;
}

// The derivatives by the first map.size() variables.
template <class T>
BasicMatrix<T> jacobian(const BasicMap<T>& map, int lane);

// In each lane, that lane's matrix times the first components of `map`.
template <class T>
BasicMap<T> operator*(const Lanes<BasicMatrix<T>>& matrices, const BasicMap<T>& map);

// outer o inner, through degree `order`. If `inner` has a constant part, `outer` counts as a polynomial.
template <class T>
BasicMap<T> compose(const BasicMap<T>& outer, const BasicMap<T>& inner, int order = max_order);

// The inverse of the map less its constant part. A lane whose linear part is singular becomes NaN.
template <class T>
BasicMap<T> invert(const BasicMap<T>& map);

}  // namespace tunescan::da
