#include "engine/lattice/elements/kinds.hpp"

#include <algorithm>

#include "engine/lattice/word_list.hpp"

namespace tunescan::engine::lattice {
namespace {

constexpr auto all_kinds = std::to_array<ElementKind>({
    {"drift", build_drift},
    {"sbend", build_sbend},
    {"rbend", build_rbend},
    {"quadrupole", build_quadrupole},
    {"sextupole", build_sextupole},
    {"octupole", build_octupole},
    {"multipole", build_multipole},
    {"dipedge", build_dipedge},
    {"solenoid", build_solenoid},
    {"kicker", build_kicker},
    {"tkicker", build_kicker},
    {"hkicker", build_kicker},
    {"vkicker", build_kicker},
    {"rfcavity", build_rfcavity},
    {"srotation", build_srotation},
    {"matrix", build_matrix},
    {"marker", build_drift},
    {"monitor", build_drift},
    {"hmonitor", build_drift},
    {"vmonitor", build_drift},
    {"blmonitor", build_drift},
    {"imonitor", build_drift},
    {"slmonitor", build_drift},
    {"instrument", build_drift},
    {"placeholder", build_drift},
    {"collimator", build_drift},
    {"ecollimator", build_drift},
    {"rcollimator", build_drift},
    {"elseparator", build_drift, "ex ey ex_l ey_l"},
    {"crabcavity", build_drift, "volt"},
    {"twcavity", build_drift, "volt"},
    {"hacdipole", build_drift, "volt"},
    {"vacdipole", build_drift, "volt"},
    {"rfmultipole", build_drift, "volt knl ksl"},
    {"nllens", build_drift, "knll"},
    {"wire", build_drift, "current"},
    {"beambeam", build_drift, "charge"},
    {"xrotation", build_drift, "angle"},
    {"yrotation", build_drift, "angle"},
    {"translation", build_drift, "dx dy ds x y z"},
    {"changeref", build_drift, "patch_ang patch_trans"},
});

}  // namespace

std::span<const ElementKind> element_kinds() { return all_kinds; }

const ElementKind* find_element_kind(std::string_view name) {
  const auto found = std::ranges::find(all_kinds, name, &ElementKind::name);
  return found == all_kinds.end() ? nullptr : &*found;
}

bool is_descriptive_attribute(std::string_view name) {
  return is_among(
      name,
      "slot_id assembly_id mech_sep v_pos kmax kmin calib polarity magnet type comments aperture apertype "
      "aper_offset aper_tol aper_vx aper_vy aper_tilt xsize ysize lrad thick slice slice_straight model "
      "method "
      "exact nst chflag cvflag frngmax fcsr betrf pg shunt tfill eloss nbin binmax");
}

Element build_element(const ElementDefinition& definition, const Surroundings& ring, Workspace& workspace) {
  const ElementKind& kind = *find_element_kind(definition.kind);
  Draft draft(definition, ring, workspace);
  if (!kind.strengths.empty()) {
    const bool on_by_default = kind.name == "beambeam" && !definition.attributes.contains("charge");
    const auto is_on = [&](const std::string& name) { return !draft.vanishes(name); };
    if (on_by_default || std::ranges::any_of(names_in(kind.strengths), is_on))
      draft.fail(
          "is switched on, and this class of element is not supported; switch it off, or `save` the sequence "
          "from MAD-X without it");
    return drift_of(draft.length());
  }
  kind.build(draft);
  return draft.finish();
}

Element drift_of(const Value& length) {
  if (length.is_zero()) return {};
  return {{{Motion::drift, {length, length}}}, length};
}

}  // namespace tunescan::engine::lattice
