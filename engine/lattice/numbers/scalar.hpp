// The motions run on three kinds of number: plain ones, jets and series. This is what they ask of plain ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <type_traits>

#include "kernels/double_double.hpp"
#include "kernels/lanes.hpp"

namespace tunescan::engine::lattice {

using da::DoubleDouble;
using da::LaneMask;
using da::Lanes;
using std::asin, std::cos, std::sin, std::sqrt, std::tan;

// A strength of an element is a Coefficient, and a weight of a method a Real.
template <class T>
struct NumberTraits {
  using Coefficient = T;
  using Real = T;
};
template <class T>
using CoefficientOf = typename NumberTraits<T>::Coefficient;
template <class T>
using RealOf = typename NumberTraits<T>::Real;

template <class T>
concept Plain = std::is_same_v<T, double> || std::is_same_v<T, DoubleDouble>;

template <Plain T>
double size_of(T x) {
  return std::abs(static_cast<double>(x));
}
template <Plain T>
bool is_zero(T x) {
  return size_of(x) == 0;
}
template <Plain T>
T inverse(T x) {
  return T(1) / x;
}
template <Plain T>
T inverse_or_zero(T x) {
  return is_zero(x) ? x : inverse(x);
}
template <Plain T>
T inverse_sqrt(T x) {
  return inverse(sqrt(x));
}
// A coefficient or a Real as a number like `model`.
template <Plain T>
T like(T /*model*/, std::type_identity_t<T> value) {
  return value;
}

template <class T, class A, class B>
void add_product(T& sum, const A& a, const B& b) {
  sum += a * b;
}
template <class T, class A, class B>
void subtract_product(T& sum, const A& a, const B& b) {
  sum -= a * b;
}
template <class T>
T less_squares(const T& whole, const T& a, const T& b) {
  return whole - a * a - b * b;
}

template <class T>
LaneMask lanes_of(const T& /*number*/) {
  return 1;
}
template <class T>
void copy_lanes(T& to, const T& from, LaneMask lanes) {
  if (lanes.any()) to = from;
}
template <Plain T>
LaneMask finite_lanes(T x) {
  return std::isfinite(size_of(x)) ? 1 : 0;
}

// The largest size so far, or NaN once one is.
inline void grow(double& largest, double size) {
  if (size > largest || std::isnan(size)) largest = size;
}

// How large corrections are beside their values. `floor` is the size of what has cancelled in those.
template <Plain T>
Lanes<double> relative_size(std::span<const T* const> corrections, std::span<const T* const> values,
                            double floor) {
  double correction = 0;
  for (const T* x : corrections) grow(correction, size_of(*x));
  for (const T* x : values) grow(floor, size_of(*x));
  return correction == 0 ? 0 : correction / floor;
}

}  // namespace tunescan::engine::lattice
