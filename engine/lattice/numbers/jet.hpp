// A number with its derivatives by the six coordinates. Closed orbits need no more, and this is ten times as
// fast as a series of order 1.
#pragma once

#include <array>

#include "engine/lattice/numbers/scalar.hpp"

namespace tunescan::engine::lattice {

template <class Real>
struct Jet {
  Real value{};
  std::array<Real, 6> slopes{};

  // A function of this number, from its value and derivative.
  Jet chained(Real result, Real derivative) const {
    Jet jet{result};
    for (int i = 0; i < 6; ++i) jet.slopes[i] = slopes[i] * derivative;
    return jet;
  }

  Jet& operator+=(const Jet& other) {
    value += other.value;
    for (int i = 0; i < 6; ++i) slopes[i] += other.slopes[i];
    return *this;
  }
  Jet& operator-=(const Jet& other) {
    value -= other.value;
    for (int i = 0; i < 6; ++i) slopes[i] -= other.slopes[i];
    return *this;
  }
  Jet& operator+=(Real constant) {
    value += constant;
    return *this;
  }
  Jet& operator-=(Real constant) { return *this += -constant; }

  friend Jet operator+(Jet a, const Jet& b) { return a += b; }
  friend Jet operator-(Jet a, const Jet& b) { return a -= b; }
  friend Jet operator+(Jet a, Real b) { return a += b; }
  friend Jet operator-(Jet a, Real b) { return a -= b; }
  friend Jet operator*(const Jet& a, Real b) { return a.chained(a.value * b, b); }
  friend Jet operator-(const Jet& a) { return a * Real(-1); }
  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet product{a.value * b.value};
    for (int i = 0; i < 6; ++i) product.slopes[i] = a.slopes[i] * b.value + a.value * b.slopes[i];
    return product;
  }
};

template <class R>
struct NumberTraits<Jet<R>> {
  using Coefficient = R;
  using Real = R;
};

template <class R>
Jet<R> like(const Jet<R>& /*model*/, std::type_identity_t<R> value) {
  return {value};
}

template <class R>
Jet<R> inverse(const Jet<R>& x) {
  const R y = inverse(x.value);
  return x.chained(y, -(y * y));
}

template <class R>
Jet<R> inverse_sqrt(const Jet<R>& x) {
  const R y = inverse_sqrt(x.value);
  return x.chained(y, y * y * y * -0.5);
}

template <class R>
Jet<R> sqrt(const Jet<R>& x) {
  const R y = sqrt(x.value);
  return x.chained(y, R(0.5) / y);
}

template <class R>
Jet<R> sin(const Jet<R>& x) {
  return x.chained(sin(x.value), cos(x.value));
}
template <class R>
Jet<R> cos(const Jet<R>& x) {
  return x.chained(cos(x.value), -sin(x.value));
}

template <class R>
Jet<R> tan(const Jet<R>& x) {
  const R y = tan(x.value);
  return x.chained(y, y * y + 1);
}

template <class R>
Jet<R> asin(const Jet<R>& x) {
  return x.chained(asin(x.value), inverse_sqrt(R(1) - x.value * x.value));
}

template <class R>
LaneMask finite_lanes(const Jet<R>& x) {
  return finite_lanes(size_of(x.value));
}

// The values converge with the slopes, which have a size of their own.
template <class R>
Lanes<double> relative_size(std::span<const Jet<R>* const> corrections, std::span<const Jet<R>* const> values,
                            double /*floor*/) {
  const auto largest = [](std::span<const Jet<R>* const> jets) {
    double size = 0;
    for (const Jet<R>* jet : jets) {
      for (const R& slope : jet->slopes) grow(size, size_of(slope));
    }
    return size;
  };
  return largest(corrections) / largest(values);
}

}  // namespace tunescan::engine::lattice
