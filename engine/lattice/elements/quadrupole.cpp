// k1 and k1s [1/m^2]: a positive k1 focuses in x. k0 [1/m] is a dipole field that bends to negative x.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_quadrupole(Draft& draft) {
  Multipoles field = draft.multipoles();
  const Quantity scale = draft.length() * (1.0 + draft.get("ktap"));
  field.add(0, draft.field("k0") * draft.length());
  field.add(1, draft.field("k1") * scale, draft.field("k1s") * scale);
  draft.add_straight_magnet(field);
}

}  // namespace tunescan::engine::lattice
