// Elements without length.
#pragma once

#include "engine/lattice/motions/free_flight.hpp"

namespace tunescan::engine::lattice {

// Motion::multipole_kick has b0, a0, b1, a1, ...: the integrated By + i Bx is the sum of (bn + i an) (x + i
// y)^n.
template <class T>
void multipole_kick(Particle<T>& z, Values<T> field, RealOf<T> share) {
  T by = like(z.x, field[field.size() - 2]);
  T bx = like(z.x, field.back());
  for (std::size_t n = field.size() - 2; n > 0; n -= 2) {
    T next = by * z.x;
    subtract_product(next, bx, z.y);
    bx = bx * z.x;
    add_product(bx, by, z.y);
    by = std::move(next);
    by += field[n - 2];
    bx += field[n - 1];
  }
  subtract_product(z.px, by, share);
  add_product(z.py, bx, share);
}

// Motion::thin_bend has the angles of the design orbit in x and y, and the focusing in each.
template <class T>
void thin_bend(Particle<T>& z, Values<T> values, const Context<T>& context) {
  subtract_product(z.px, z.x, values[2]);
  subtract_product(z.py, z.y, values[3]);
  if (is_zero(values[0]) && is_zero(values[1])) return;
  const T momentum = sqrt(z.momentum_squared);
  const T excess = momentum - 1.0;
  add_product(z.px, excess, values[0]);
  add_product(z.py, excess, values[1]);
  if (context.timed) z.t -= (z.x * values[0] + z.y * values[1]) * z.energy * inverse(momentum);
}

// Motion::thin_solenoid has the Larmor angle and the focusing, both for the reference momentum.
template <class T>
void thin_solenoid(Particle<T>& z, Values<T> values, const Context<T>& context) {
  const T per_momentum = inverse_sqrt(z.momentum_squared);
  const T angle = per_momentum * values[0];
  const T focusing = per_momentum * values[1];
  if (context.timed) {
    const T action = angle * (z.y * z.px - z.x * z.py) + focusing * (z.x * z.x + z.y * z.y) * 0.5;
    z.t -= action * z.energy * per_momentum * per_momentum;
  }
  roll(z, cos(angle), sin(angle));
  subtract_product(z.px, z.x, focusing);
  subtract_product(z.py, z.y, focusing);
}

// Motion::rf_kick has the amplitude times the sine and the cosine of the lag, and the wave number.
template <class T>
void rf_kick(Particle<T>& z, Values<T> values, const T& time, RealOf<T> share, const Context<T>& context) {
  const T phase = time * values[2];
  add_product(z.pt, cos(phase) * values[0] - sin(phase) * values[1], share);
  z.update_energy(context.inverse_beta);
}

// Motion::matrix has for each row its constant, and then for each column its linear term and six of second
// order.
template <class T>
void apply_matrix(Particle<T>& z, Values<T> values, const Context<T>& context) {
  const Particle<T> old = z;
  const auto* value = values.data();
  for (const auto row : z.coordinates) {
    T sum = like(z.x, *value++);
    for (const auto column : z.coordinates) {
      T factor = like(z.x, *value++);
      for (const auto third : z.coordinates) add_product(factor, old.*third, *value++);
      add_product(sum, old.*column, factor);
    }
    z.*row = std::move(sum);
  }
  z.update_energy(context.inverse_beta);
}

}  // namespace tunescan::engine::lattice
