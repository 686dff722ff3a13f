// ks [1/m] is the field over the rigidity. A thin solenoid has ksi = ks lrad [rad], and focuses as one of
// length lrad [m].
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_solenoid(Draft& draft) {
  const Multipoles field = draft.multipoles();
  const Quantity ks = draft.field("ks");
  const Quantity ksi = draft.field("ksi");
  if (draft.length().is_zero()) {
    if (field.steer()) draft.fail("is thin, so it cannot have a dipole field");
    draft.add_straight_magnet(field);
    if (ksi.is_zero()) return;
    const Quantity lrad = draft.get("lrad");
    if (lrad.is_zero() && ks.is_zero()) draft.fail("is thin, so it needs lrad or ks beside ksi");
    return draft.add(Motion::thin_solenoid, {ksi * 0.5, ksi * (lrad.is_zero() ? ks : ksi / lrad) * 0.25});
  }
  if (ks.is_zero() && !ksi.is_zero()) draft.fail("has a length, so it needs ks and not ksi");
  if (ks.is_zero()) return draft.add_straight_magnet(field);
  if (field.steer()) draft.leave_design_orbit();
  draft.add(Motion::solenoid_body, field.after({draft.length(), ks * 0.5}));
}

}  // namespace tunescan::engine::lattice
