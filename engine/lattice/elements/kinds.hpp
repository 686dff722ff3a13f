// The classes of MAD-X's elements. To add one, write its file, declare it here, and list it in kinds.cpp.
#pragma once

#include "engine/lattice/elements/draft.hpp"

namespace tunescan::engine::lattice {

void build_drift(Draft& draft);
void build_sbend(Draft& draft);
void build_rbend(Draft& draft);
void build_quadrupole(Draft& draft);
void build_sextupole(Draft& draft);
void build_octupole(Draft& draft);
void build_multipole(Draft& draft);
void build_dipedge(Draft& draft);
void build_solenoid(Draft& draft);
void build_kicker(Draft& draft);
void build_rfcavity(Draft& draft);
void build_srotation(Draft& draft);
void build_matrix(Draft& draft);

struct ElementKind {
  std::string_view name;
  void (*build)(Draft& draft);
  // A class without a model is a drift while these attributes are 0, and refused otherwise.
  std::string_view strengths;
};

std::span<const ElementKind> element_kinds();
const ElementKind* find_element_kind(std::string_view name);

// Apertures, database keys, settings of other integrators and the like.
bool is_descriptive_attribute(std::string_view name);

// Throws InputError for an attribute that matters and has no model.
Element build_element(const ElementDefinition& definition, const Surroundings& ring, Workspace& workspace);

Element drift_of(const Value& length);

}  // namespace tunescan::engine::lattice
