#include "engine/lattice/motions/motions.hpp"

#include "engine/lattice/motions/bodies.hpp"
#include "engine/lattice/motions/dipole.hpp"
#include "engine/lattice/motions/integrators.hpp"

namespace tunescan::engine::lattice {
namespace {

template <class T>
void move_by(Motion motion, Particle<T>& z, Values<T> values, const Context<T>& context) {
  switch (motion) {
    case Motion::drift: return drift(z, values[0], values[1], context);
    case Motion::roll: return roll(z, values[0], values[1]);
    case Motion::multipole_kick: return multipole_kick(z, values, 1);
    case Motion::thin_bend: return thin_bend(z, values, context);
    case Motion::thin_solenoid: return thin_solenoid(z, values, context);
    case Motion::pole_rotation: {
      const CoefficientOf<T> zero = like(values[0], RealOf<T>(0));
      return drift_along(z, {values[0], values[1], zero, zero, zero}, context);
    }
    case Motion::pole_curvature: return pole_curvature(z, values[0], context);
    case Motion::dipole_fringe: return dipole_fringe(z, values, context);
    case Motion::uniform_field: return cross_uniform_field(z, values, context);
    case Motion::straight_body: return cross_body(z, StraightBody<T>{values, context}, context);
    case Motion::sector_body: return cross_body(z, SectorBody<T>(values, context), context);
    case Motion::solenoid_body: {
      const SolenoidBody<T> body{values, context};
      return values.size() == 2 ? body.flight(1)(z) : cross_body(z, body, context);
    }
    case Motion::rf_kick: return rf_kick(z, values, z.t, 1, context);
    case Motion::rf_body: return cross_body(z, CavityBody<T>{values, context}, context);
    case Motion::matrix: return apply_matrix(z, values, context);
  }
}

}  // namespace

template <class T>
void traverse(Particle<T>& z, const Element& element, Values<T> values, const Context<T>& context) {
  for (const Stage& stage : element.stages) {
    move_by(stage.motion, z, values.first(stage.values.size()), context);
    values = values.subspan(stage.values.size());
  }
}

template void traverse(Particle<double>&, const Element&, Values<double>, const Context<double>&);
template void traverse(Particle<Jet<double>>&, const Element&, Values<Jet<double>>,
                       const Context<Jet<double>>&);
template void traverse(Particle<Jet<DoubleDouble>>&, const Element&, Values<Jet<DoubleDouble>>,
                       const Context<Jet<DoubleDouble>>&);
template void traverse(Particle<Taylor>&, const Element&, Values<Taylor>, const Context<Taylor>&);

}  // namespace tunescan::engine::lattice
