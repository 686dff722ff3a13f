// Turns the frame by angle [rad] about the design orbit, so that the new x lies towards the old y.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_srotation(Draft& draft) {
  if (!draft.length().is_zero()) draft.fail("cannot have a length");
  draft.add_roll(draft.get("angle"));
}

}  // namespace tunescan::engine::lattice
