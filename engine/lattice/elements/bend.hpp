// What sbend and rbend share. The design orbit turns by angle [rad] towards negative x.
//
// k0 [1/m] is the field, if it is not that of the design orbit. k1, k2, k3 and their skew parts are the
// derivatives of the field on the midplane. e1 and e2 [rad] turn the pole faces, and h1 and h2 [1/m] curve
// them. hgap [m] is half the gap, and fint and fintx are the fringe integrals at the entrance and the exit.
#pragma once

#include "engine/lattice/elements/draft.hpp"

namespace tunescan::engine::lattice {

// `face` is the angle of a pole face with e1 or e2 at 0, as a share of the bend's. With `straight`, the
// magnet lies along the chord, and only the frames at its ends are turned.
void build_bend(Draft& draft, double face, bool straight);

}  // namespace tunescan::engine::lattice
