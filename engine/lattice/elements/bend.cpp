#include "engine/lattice/elements/bend.hpp"

#include <algorithm>

namespace tunescan::engine::lattice {
namespace {

using Stages = std::vector<std::pair<Motion, std::vector<Quantity>>>;

struct BendEnd {
  Quantity face;   // its angle to the design orbit's normal
  Quantity wedge;  // its angle to the end of the body
  Quantity curvature;
  Quantity gap;  // fint hgap
  bool has_fringe;
};

// In the order of the entrance. The exit has the same stages backwards, with the fringe of the opposite step.
Stages end_stages(const BendEnd& end, const Quantity& dipole, const Quantity& gradient, double step) {
  Stages stages;
  if (!end.face.is_zero()) stages.push_back({Motion::pole_rotation, {cos(end.face), sin(end.face)}});
  if (!(dipole * end.curvature).is_zero())
    stages.push_back({Motion::pole_curvature, {dipole * end.curvature}});
  if (end.has_fringe && !dipole.is_zero())
    stages.push_back({Motion::dipole_fringe, {dipole * step, end.gap}});
  if (end.wedge.is_zero()) return stages;
  // The gradient within the wedge, to first order in its angle, as MAD-8 and PTC have it.
  if (!gradient.is_zero())
    stages.push_back({Motion::multipole_kick, {{}, {}, {}, {}, -end.wedge * gradient, {}}});
  if (dipole.is_zero()) {
    stages.push_back({Motion::pole_rotation, {cos(end.wedge), -sin(end.wedge)}});
  } else {
    stages.push_back({Motion::uniform_field, {cos(end.wedge), -sin(end.wedge), dipole, {}, {}, {}}});
  }
  return stages;
}

}  // namespace

void build_bend(Draft& draft, double face, bool straight) {
  const Quantity arc = draft.length();
  const Quantity angle = draft.field("angle");
  if (arc.is_zero()) draft.fail("needs a length; a thin bend is a multipole");
  if (draft.number("fringe", 1) > 1)
    draft.fail("asks for PTC's multipole fringe fields, which are not supported");
  const Quantity length = straight ? arc * sinc(angle * 0.5) : arc;
  const Quantity design = angle / arc;

  const Quantity k0 = draft.field("k0");
  Multipoles field = draft.multipoles();
  field.add(0, k0.is_zero() ? Quantity() : (k0 - design) * length, draft.field("k0s") * length);
  for (int n = 1; n <= 3; ++n) {
    const std::string name = "k" + std::to_string(n);
    field.add(n, draft.field(name) * length, draft.field(name + "s") * length);
  }
  const bool design_field_only = field.empty();
  const bool uniform = field.after({}).size() <= 2 && field.skew(0).is_zero();
  if (field.steer() || (!angle.is_zero() && (draft.ring().sliced || (straight && !design_field_only))))
    draft.leave_design_orbit();
  field.add(0, straight ? design * length : angle);
  const Quantity dipole = field.normal(0) / length;
  const Quantity gradient = straight ? Quantity() : field.normal(1) / length;

  const Quantity fint = draft.get("fint");
  Quantity fintx = draft.get("fintx", -1.0);
  if (fintx.is_constant() && fintx.constant.hi < 0) fintx = fint;
  const auto end = [&](std::string_view e, std::string_view h, const Quantity& integral,
                       std::string_view kill) {
    const Quantity turned = angle * face + draft.get(e);
    return BendEnd{turned, straight ? draft.get(e) : turned, draft.get(h), integral * draft.get("hgap"),
                   draft.number(kill) == 0};
  };
  const Stages entrance = end_stages(end("e1", "h1", fint, "kill_ent_fringe"), dipole, gradient, 1);
  Stages exit = end_stages(end("e2", "h2", fintx, "kill_exi_fringe"), dipole, gradient, -1);
  std::ranges::reverse(exit);

  const Quantity tilt = draft.get("tilt");
  if (field.empty()) return draft.add(Motion::drift, {arc, arc});
  draft.add_roll(tilt);
  for (const auto& [motion, values] : entrance) draft.add(motion, values);
  if (straight || angle.is_zero()) {
    draft.add(Motion::straight_body, field.after({length, arc}));
  } else if (uniform && !draft.ring().sliced) {
    const Quantity half = sinc(angle * 0.5);
    draft.add(Motion::uniform_field,
              {cos(angle), sin(angle), dipole, arc * sinc(angle), arc * angle * half * half * 0.5, arc});
  } else {
    draft.add(Motion::sector_body, field.after({arc, angle}));
  }
  for (const auto& [motion, values] : exit) draft.add(motion, values);
  draft.add_roll(-tilt);
}

}  // namespace tunescan::engine::lattice
