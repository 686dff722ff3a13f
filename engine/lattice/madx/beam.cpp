#include "engine/lattice/madx/beam.hpp"

#include <algorithm>
#include <array>

#include "engine/lattice/madx/formula.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

using BeamValues = decltype(BeamDefinition::values);

struct Species {
  std::string_view name;
  std::string_view mass;
  double charge;
};

constexpr std::array<Species, 7> species{{{"positron", "emass", 1},
                                          {"electron", "emass", -1},
                                          {"proton", "pmass", 1},
                                          {"antiproton", "pmass", -1},
                                          {"posmuon", "mumass", 1},
                                          {"negmuon", "mumass", -1},
                                          {"ion", "nmass", 1}}};

// The first of these that is given counts.
constexpr std::array<std::string_view, 5> energy_measures{"energy", "pc", "gamma", "beta", "brho"};

void check_beam_attribute(const Word& name) {
  const std::vector<std::string> known{
      "particle", "sequence", "bunched", "radiate", "mass",     "charge", "energy", "pc",
      "gamma",    "beta",     "brho",    "ex",      "exn",      "ey",     "eyn",    "et",
      "sigt",     "sige",     "kbunch",  "npart",   "bcurrent", "freq0",  "circ",   "dtbyds",
      "deltap",   "alfa",     "u0",      "qs",      "arad",     "bv",     "pdamp",  "n1min"};
  if (std::ranges::count(known, name.text) == 0)
    name.fail("a beam has no attribute " + cited(name.text) + suggestion(name.text, known));
}

void complete_beam(BeamDefinition& beam, BeamValues given, const Workspace& workspace) {
  for (const auto& [name, value] : workspace.held) {
    if (!name.starts_with("beam->")) continue;
    const std::string attribute = name.substr(name.find('>') + 1);
    if (std::ranges::count(energy_measures, attribute) > 0) {
      for (const std::string_view other : energy_measures) given.erase(std::string(other));
    }
    given[attribute] = value;
  }
  BeamValues& values = beam.values;
  for (const auto& [name, value] : given) values[name] = value;
  const Quantity mass = values["mass"];
  const Quantity charge = values["charge"];
  const Quantity pc_per_brho = sqrt(charge * charge) * *built_in_constant("clight") / 1e9;
  Quantity& energy = values["energy"];
  const auto measure = std::ranges::find_if(energy_measures, [&](auto name) { return given.contains(name); });
  if (measure != energy_measures.end()) {
    const Quantity value = given.find(*measure)->second;
    const Quantity pc = *measure == "brho" ? value * pc_per_brho : value;
    if (*measure == "pc" || *measure == "brho") energy = sqrt(pc * pc + mass * mass);
    if (*measure == "gamma") energy = value * mass;
    if (*measure == "beta") energy = mass / sqrt(1.0 - value * value);
  }
  const Quantity pc = values["pc"] = sqrt(energy * energy - mass * mass);
  values["gamma"] = energy / mass;
  values["beta"] = pc / energy;
  values["brho"] = pc / pc_per_brho;
}

BeamDefinition default_beam(const Workspace& workspace) {
  BeamDefinition beam;
  complete_beam(beam, {{"mass", *built_in_constant("emass")}, {"charge", 1.0}, {"energy", 1.0}, {"bv", 1.0}},
                workspace);
  return beam;
}

}  // namespace

void define_beam(const Word& command, const std::vector<Argument>& arguments, bool reset,
                 Workspace& workspace) {
  std::string_view sequence;
  const Word* particle = nullptr;
  BeamValues given;
  for (const Argument& argument : arguments) {
    const std::string_view name = argument.name->text;
    check_beam_attribute(*argument.name);
    if (name == "sequence") {
      sequence = argument.word().text == "default_beam" ? "" : argument.word().text;
    } else if (name == "particle") {
      particle = &argument.word();
    } else if (name == "radiate") {
      if (argument.flag()) workspace.note("radiation is left out", name, *argument.name);
    } else if (name != "bunched" && name != "pdamp") {
      given[std::string(name)] = value_of(make_formula(argument.required(), false, workspace), workspace);
    }
  }
  if (reset || !workspace.beams.contains(sequence)) workspace.beams[sequence] = default_beam(workspace);
  BeamDefinition& beam = workspace.beams[sequence];
  beam.origin = &command;
  if (particle != nullptr) {
    beam.particle = particle->text;
    const auto known = std::ranges::find(species, particle->text, &Species::name);
    if (known == species.end() && !given.contains("mass"))
      particle->fail("the particle " + cited(particle->text) + " needs a mass");
    const bool fixed = known != species.end() && known->name != "ion";
    if (fixed || !given.contains("mass")) given["mass"] = *built_in_constant(known->mass);
    if (fixed || !given.contains("charge")) given["charge"] = fixed ? known->charge : 1;
  }
  complete_beam(beam, std::move(given), workspace);
}

const BeamDefinition& beam_for(Workspace& workspace, std::string_view sequence) {
  if (const auto own = workspace.beams.find(sequence); own != workspace.beams.end()) return own->second;
  if (!workspace.beams.contains("")) workspace.beams[""] = default_beam(workspace);
  return workspace.beams[""];
}

}  // namespace tunescan::engine::lattice
