// Field-free space of length l [m]. Markers, monitors and collimators are drifts too.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_drift(Draft& draft) {
  draft.ignore("tilt fringe kill_ent_fringe kill_exi_fringe");
  if (!draft.length().is_zero()) draft.add(Motion::drift, {draft.length(), draft.length()});
}

}  // namespace tunescan::engine::lattice
