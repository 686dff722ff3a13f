// MAD-X's canonical coordinates, and what every motion knows beside them.
#pragma once

#include <array>
#include <span>

#include "engine/lattice/lattice.hpp"
#include "engine/lattice/numbers/scalar.hpp"

namespace tunescan::engine::lattice {

// Momenta are in units of the reference particle's. t is -c times the delay, and pt the change of energy over
// pc.
template <class T>
struct Particle {
  Particle(std::array<T, 6> z, const CoefficientOf<T>& inverse_beta)
      : x(std::move(z[0])),
        px(std::move(z[1])),
        y(std::move(z[2])),
        py(std::move(z[3])),
        t(std::move(z[4])),
        pt(std::move(z[5])),
        energy(pt),
        momentum_squared(pt) {
    update_energy(inverse_beta);
  }

  // After pt has changed.
  void update_energy(const CoefficientOf<T>& inverse_beta) {
    energy = pt + inverse_beta;
    momentum_squared = pt * (energy + inverse_beta) + 1.0;
  }
  T pz_squared() const { return less_squares(momentum_squared, px, py); }

  T x, px, y, py, t, pt;
  T energy;
  T momentum_squared;

  static constexpr std::array<T Particle::*, 6> coordinates{&Particle::x,  &Particle::px, &Particle::y,
                                                            &Particle::py, &Particle::t,  &Particle::pt};
};

// One of the four computations of a case.
struct Run {
  bool wide = false;  // in double-double
  bool twin = false;

  double epsilon() const { return wide ? 0x1p-105 : 0x1p-53; }
  friend auto operator<=>(const Run&, const Run&) = default;
};

template <class T>
struct Context {
  CoefficientOf<T> inverse_beta;
  Slicing slicing;
  Run run;
  bool timed = true;  // whether t is needed
  int order = 1;      // of the derivatives that are needed
  bool on_axis = false;
};

template <class T>
using Values = std::span<const CoefficientOf<T>>;

// Moves y and t for a path of `path` times the momentum, over which the reference particle covers `design`.
template <class T>
void follow_path(Particle<T>& z, const T& path, const CoefficientOf<T>& design, const Context<T>& context) {
  add_product(z.y, z.py, path);
  if (!context.timed) return;
  T gain = like(path, design * context.inverse_beta);
  subtract_product(gain, z.energy, path);
  z.t += gain;
}

}  // namespace tunescan::engine::lattice
