// k2 and k2s [1/m^3]: px changes by -k2 (x^2 - y^2) / 2 in each metre.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_sextupole(Draft& draft) {
  Multipoles field = draft.multipoles();
  const Quantity scale = draft.length() * (1.0 + draft.get("ktap"));
  field.add(2, draft.field("k2") * scale, draft.field("k2s") * scale);
  draft.add_straight_magnet(field);
}

}  // namespace tunescan::engine::lattice
