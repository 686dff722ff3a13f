// A uniform field that adds hkick to px and vkick to py. An hkicker or a vkicker calls its own `kick`.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_kicker(Draft& draft) {
  Multipoles field;
  if (draft.kind() != "vkicker")
    field.add(0, -(draft.field(draft.kind() == "hkicker" ? "kick" : "hkick") + draft.field("chkick")));
  if (draft.kind() != "hkicker")
    field.add(0, {}, draft.field(draft.kind() == "vkicker" ? "kick" : "vkick") + draft.field("cvkick"));
  draft.add_straight_magnet(field);
}

}  // namespace tunescan::engine::lattice
