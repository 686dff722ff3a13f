// A uniform vertical field and its hard edges, after E. Forest, Beam Dynamics: A New Attitude and Framework
// (1998).
#pragma once

#include "engine/lattice/motions/free_flight.hpp"

namespace tunescan::engine::lattice {

// Motion::uniform_field has the cosine and sine of an Arc, the field, and the rest of the Arc. It serves for
// a whole sector, and for the wedge between that and a pole face. Nothing in it cancels as the field weakens.
template <class T>
void cross_uniform_field(Particle<T>& z, Values<T> values, const Context<T>& context) {
  const auto& cosine = values[0];
  const auto& sine = values[1];
  const auto field = values[2] + 1e-100;  // so that a scan may pass through 0
  const T in_plane = z.momentum_squared - z.py * z.py;
  const T pz = sqrt(in_plane - z.px * z.px);
  const T free_px = z.px * cosine + pz * sine;
  const T free_pz = pz * cosine - z.px * sine;
  const T depth = z.x * sine + values[3];
  z.px = free_px - depth * field;
  const T slope = (free_px + z.px) * inverse(sqrt(in_plane - z.px * z.px) + free_pz);
  z.x = z.x * cosine + depth * slope - values[4];
  const T turned = asin(depth * (free_px * slope + free_pz) * inverse(in_plane) * field);
  follow_path(z, turned * inverse(field), values[5], context);
}

// Motion::dipole_fringe has the step of the field, and fint times hgap. The map has the generating function
// strength(px, py, pt) y^2 / 2 in the old momenta and the new y, followed by the soft edge's cubic kick.
template <class T>
void dipole_fringe(Particle<T>& z, Values<T> values, const Context<T>& context) {
  const auto& step = values[0];
  const auto& gap = values[1];
  const T pz_squared = z.pz_squared();
  const T per_pz = inverse_sqrt(pz_squared);
  const T pz = pz_squared * per_pz;
  const T xp = z.px * per_pz;
  const T yp = z.py * per_pz;

  // The tangent of the angle of incidence, and its partial derivatives by px, py and pz.
  const T q = inverse(z.momentum_squared - z.px * z.px);
  T by_px = pz * q;
  T tangent = z.px * by_px;
  T by_py = tangent * z.py * q * -2.0;
  T by_pz = z.px * q - tangent * by_px * 2.0;
  if (!is_zero(gap)) {
    const auto softness = step * gap * 2.0;
    const T xp2 = xp * xp;
    const T yp2 = yp * yp;
    const T lost = tan((xp2 * (yp2 + 2.0) + 1.0) * pz * softness);
    const T per_secant = inverse(tangent * tangent + 1.0);
    tangent = (tangent - lost) * inverse(tangent * lost + 1.0);
    const T secant = tangent * tangent + 1.0;
    by_px = (by_px * per_secant - xp * (yp2 + 2.0) * softness * 2.0) * secant;
    by_py = (by_py * per_secant - xp2 * yp * softness * 2.0) * secant;
    by_pz = (by_pz * per_secant + (xp2 * (yp2 * 3.0 + 2.0) - 1.0) * softness) * secant;
  }

  z.y = z.y * inverse(sqrt((by_py - yp * by_pz) * z.y * step * -2.0 + 1.0) + 1.0) * 2.0;
  const T y2 = z.y * z.y;
  const T half = y2 * step * 0.5;
  subtract_product(z.py, tangent * step, z.y);
  add_product(z.x, by_px - xp * by_pz, half);
  if (context.timed) add_product(z.t, by_pz * per_pz * z.energy, half);
  if (is_zero(gap)) return;

  const T per_momentum = inverse_sqrt(z.momentum_squared);
  const T cubic = y2 * z.y * per_momentum * (step * step * inverse_or_zero(gap * 18.0));
  z.py -= cubic;
  if (context.timed) z.t -= cubic * z.y * z.energy * per_momentum * per_momentum * 0.25;
}

// Motion::pole_curvature has the field times the curvature of the pole face.
template <class T>
void pole_curvature(Particle<T>& z, const CoefficientOf<T>& strength, const Context<T>& context) {
  add_product(z.px, z.x * z.x, strength * 0.5);
  const T q = inverse(z.momentum_squared - z.px * z.px);
  const T factor = sqrt(z.momentum_squared) * q * strength;
  const T kick = factor * z.y * z.y;
  z.x = z.x * inverse(kick * z.px * q * -2.0 + 1.0);
  z.px -= kick;
  z.py -= factor * z.x * z.y * 2.0;
  if (context.timed) z.t += kick * z.x * z.energy * (inverse(z.momentum_squared) - q * 2.0);
}

}  // namespace tunescan::engine::lattice
