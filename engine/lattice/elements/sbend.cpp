// A sector bend of arc length l [m]: with e1 and e2 at 0, its pole faces are normal to the design orbit.
#include "engine/lattice/elements/bend.hpp"
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_sbend(Draft& draft) { build_bend(draft, 0, false); }

}  // namespace tunescan::engine::lattice
