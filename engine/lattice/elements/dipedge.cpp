// The linear focusing at the edge of a bend of curvature h [1/m], with the pole face at e1 [rad], the half
// gap hgap [m] and the fringe integral fint.
#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_dipedge(Draft& draft) {
  const Quantity h = draft.field("h");
  const Quantity edge = draft.get("e1");
  const Quantity fringe =
      2.0 * h * draft.get("hgap") * draft.get("fint") * (1.0 + sin(edge) * sin(edge)) / cos(edge);
  const Quantity tilt = draft.get("tilt");
  draft.ignore("entrance");
  if (!draft.length().is_zero()) draft.fail("cannot have a length");
  if (h.is_zero()) return;
  draft.add_roll(tilt);
  draft.add(Motion::thin_bend, {{}, {}, -h * tan(edge), h * tan(edge - fringe)});
  draft.add_roll(-tilt);
}

}  // namespace tunescan::engine::lattice
