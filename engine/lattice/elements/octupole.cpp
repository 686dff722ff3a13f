// k3 and k3s [1/m^4]: px changes by -k3 (x^3 - 3 x y^2) / 6 in each metre.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_octupole(Draft& draft) {
  Multipoles field = draft.multipoles();
  field.add(3, draft.field("k3") * draft.length(), draft.field("k3s") * draft.length());
  draft.add_straight_magnet(field);
}

}  // namespace tunescan::engine::lattice
