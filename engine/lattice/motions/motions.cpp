#include "engine/lattice/motions/motions.hpp"

#include "engine/lattice/motions/bodies.hpp"
#include "engine/lattice/motions/dipole.hpp"
#include "engine/lattice/motions/squaring.hpp"

namespace tunescan::engine::lattice {
namespace {

// Without focusing, the map is a polynomial in the length, and a few slices give it exactly. Doubles cannot
// spare the digit that squarings cost.
template <class T, class Body>
void cross_magnet(Particle<T>& z, const Body& body, const Context<T>& context, bool focuses_about_axis) {
  if constexpr (std::is_same_v<T, Taylor>) {
    if (focuses_about_axis && context.on_axis && context.run.wide && !context.slicing.fixed())
      return cross_by_squaring(z, body, context);
  }
  cross_body(z, body, context);
}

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
    case Motion::straight_body: {
      const bool steers = !is_zero(values[2]) || !is_zero(values[3]);
      const bool focuses = values.size() > 4 && (!is_zero(values[4]) || !is_zero(values[5]));
      return cross_magnet(z, StraightBody<T>{values, context}, context, focuses && !steers);
    }
    case Motion::sector_body: return cross_magnet(z, SectorBody<T>(values, context), context, true);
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
template void traverse(Particle<DoubleDouble>&, const Element&, Values<DoubleDouble>,
                       const Context<DoubleDouble>&);
template void traverse(Particle<Jet<double>>&, const Element&, Values<Jet<double>>,
                       const Context<Jet<double>>&);
template void traverse(Particle<Jet<DoubleDouble>>&, const Element&, Values<Jet<DoubleDouble>>,
                       const Context<Jet<DoubleDouble>>&);
template void traverse(Particle<Taylor>&, const Element&, Values<Taylor>, const Context<Taylor>&);

}  // namespace tunescan::engine::lattice
