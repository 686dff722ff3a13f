// The map of a thick magnet about its axis, from that of a short step. A composition costs as much as one
// slice, and 32 digits would take hundreds of those.
#pragma once

#include "engine/lattice/motions/integrators.hpp"
#include "engine/lattice/numbers/taylor.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine::lattice {

// `step` is a map in the first four variables, whose t is the change of t.
inline void pass_through(Particle<Taylor>& z, const Particle<Taylor>& step) {
  da::Map moved =
      da::compose(da::Map{step.x.series, step.px.series, step.y.series, step.py.series, step.t.series},
                  da::Map{z.x.series, z.px.series, z.y.series, z.py.series});
  for (int c = 0; c < 4; ++c) (z.*z.coordinates[c]).series = std::move(moved[c]);
  z.t.series += moved[4];
}

// The body must be the same all along, and keep a particle on its axis.
template <class Body>
void cross_by_squaring(Particle<Taylor>& z, const Body& body, const Context<Taylor>& context) {
  const da::Algebra& algebra = z.x.series.algebra();
  Particle<Taylor> step = z;
  for (int c = 0; c < 4; ++c) (step.*step.coordinates[c]).series = da::Series::variable(algebra, c);
  step.t = like(z.t, 0.0);
  Extrapolation<Taylor, Body>(body, context).cross(step, threshold::squarings);
  for (int c = 0; c < 5; ++c) (step.*step.coordinates[c]).series.keep(da::from_degree(1));
  for (int i = 0; i < threshold::squarings; ++i) pass_through(step, Particle<Taylor>(step));
  pass_through(z, step);
}

}  // namespace tunescan::engine::lattice
