// A bend whose pole faces are parallel with e1 and e2 at 0. l [m] is the chord, or with `option, rbarc =
// false` the arc. Its multipoles follow the arc, unless true_rbend lays them along the chord.
#include "engine/lattice/elements/bend.hpp"
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_rbend(Draft& draft) {
  const bool straight = draft.number("true_rbend") != 0;
  for (const std::string_view face : {"e1", "e2"}) {
    if (straight && draft.get(face).constant > da::pi * 2)  // which PTC reads as "the other face decides"
      draft.fail("has a pole face at over 2 pi, which is not supported");
  }
  build_bend(draft, 0.5, straight);
}

}  // namespace tunescan::engine::lattice
