// A thin kick with the integrated strengths knl and ksl [1/m^n]. Their first entries bend the design orbit
// itself, so they only disperse, and focus as a bend of length lrad [m] would.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_multipole(Draft& draft) {
  Multipoles field = draft.multipoles();
  const Quantity horizontal = field.normal(0);
  const Quantity vertical = -field.skew(0);
  const Quantity excess = draft.field("angle") - horizontal;
  constexpr double printed_digits = 1e-9;  // of what `save` writes
  if (!draft.get("angle").is_zero() &&
      !(excess.is_constant() && abs(excess.constant) <= abs(horizontal.constant) * printed_digits))
    draft.fail("has an angle other than its first knl, on which MAD-X and PTC disagree");
  const bool bends = field.steer();
  if (bends) field.terms[0] = {};
  if (!bends) return draft.add_straight_magnet(field);
  const Quantity lrad = draft.get("lrad");
  const bool focuses = draft.ring().thin_focusing && (!lrad.is_constant() || lrad.constant.hi > 0);
  const Quantity per_length = focuses ? 1.0 / lrad : Quantity();
  const Quantity tilt = draft.get("tilt");
  draft.add_roll(tilt);
  draft.add(Motion::thin_bend,
            {horizontal, vertical, horizontal * horizontal * per_length, vertical * vertical * per_length});
  if (!field.empty()) draft.add(Motion::multipole_kick, field.after({}));
  draft.add_roll(-tilt);
}

}  // namespace tunescan::engine::lattice
