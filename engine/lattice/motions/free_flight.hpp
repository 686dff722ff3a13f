// Straight lines, in a frame that may turn. All keep the exact square root.
#pragma once

#include "engine/lattice/motions/particle.hpp"

namespace tunescan::engine::lattice {

// Motion::drift has the length, and that of the design orbit.
template <class T>
void drift(Particle<T>& z, const CoefficientOf<T>& length, const CoefficientOf<T>& design,
           const Context<T>& context) {
  const T path = inverse_sqrt(z.pz_squared()) * length;
  add_product(z.x, z.px, path);
  follow_path(z, path, design, context);
}

// Motion::roll has the cosine and sine of the angle.
template <class T, class Factor>
void roll(Particle<T>& z, const Factor& cosine, const Factor& sine) {
  const auto turn = [&](T& a, T& b) {
    T first = a * cosine;
    add_product(first, b, sine);
    b = b * cosine;
    subtract_product(b, a, sine);
    a = std::move(first);
  };
  turn(z.x, z.y);
  turn(z.px, z.py);
}

// An arc of the design orbit. Without a length it only turns the frame about the vertical.
template <class C>
struct Arc {
  C cosine;
  C sine;
  C ahead;   // radius times sine
  C inward;  // radius times (1 - cosine)
  C length;
};

// Motion::pole_rotation has the cosine and sine of an arc without length.
template <class T>
void drift_along(Particle<T>& z, const Arc<CoefficientOf<T>>& arc, const Context<T>& context) {
  const T pz = sqrt(z.pz_squared());
  const T per_new_pz = inverse(pz * arc.cosine - z.px * arc.sine);
  const T path = (z.x * arc.sine + arc.ahead) * per_new_pz;
  z.x = ((z.x + arc.inward) * pz + z.px * arc.ahead) * per_new_pz;
  z.px = z.px * arc.cosine + pz * arc.sine;
  follow_path(z, path, arc.length, context);
}

template <class T>
struct AngleFunctions {
  T sinc;     // sin(a) / a
  T versine;  // (1 - cos a) / a^2
};

// From Taylor series at a sixteenth of the angle, so that an angle of 0 is no special case.
template <class R, class T>
AngleFunctions<T> angle_functions(const T& angle, const Run& run) {
  constexpr int doublings = 4;
  T square = angle * angle * (1.0 / (1 << 2 * doublings));
  T sinc = like(angle, R(1));
  T versine = sinc;
  for (int k = run.wide ? 14 : 9; k > 0; --k) {
    sinc = sinc * square * (R(-1) / (2 * k * (2 * k + 1))) + 1.0;
    versine = versine * square * (R(-1) / ((2 * k + 1) * (2 * k + 2))) + 1.0;
  }
  versine = versine * 0.5;
  for (int i = 0; i < doublings; ++i) {
    const T cosine = -(square * versine) + 1.0;
    versine = sinc * sinc * 0.5;
    sinc = sinc * cosine;
    square = square * 4.0;
  }
  return {std::move(sinc), std::move(versine)};
}

}  // namespace tunescan::engine::lattice
