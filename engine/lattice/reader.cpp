#include "engine/lattice/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/lattice/elements/kinds.hpp"
#include "engine/lattice/madx/beam.hpp"
#include "engine/lattice/madx/formula.hpp"
#include "engine/lattice/madx/interpreter.hpp"
#include "engine/lattice/madx/layout.hpp"
#include "engine/lattice/observation.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

std::string canonical_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase(plain, ' ');
  return plain;
}

// What the file gives a variable or an attribute at its end.
Quantity final_value(std::string_view name, std::string_view sequence, Workspace& workspace) {
  const std::size_t arrow = name.find("->");
  if (arrow == name.npos) {
    const auto found = workspace.variables.find(name);
    if (found == workspace.variables.end()) return built_in_constant(name).value_or(0);
    return value_of(found->second.formula, workspace);
  }
  const std::string_view owner = name.substr(0, arrow);
  const std::string_view attribute = name.substr(arrow + 2);
  if (owner == "beam") {
    const auto& values = beam_for(workspace, sequence).values;
    const auto found = values.find(attribute);
    return found == values.end() ? Quantity() : found->second;
  }
  const auto found = workspace.elements.find(owner);
  return found == workspace.elements.end() ? Quantity()
                                           : attribute_value(found->second, attribute, workspace);
}

class LatticeReader {
 public:
  LatticeReader(const Request& request, InputFiles& files)
      : request_(request), sources_(files), file_(sources_.open(request.file)) {
    lattice_->bunched = request.bunched;
    lattice_->slicing = request.slicing;
    lattice_->axes = request.axes;
    lattice_->knobs = static_cast<int>(request.knobs.size());
    for (int i = 0; i < request.parameters.size(); ++i)
      add_input(request.parameters[i], &Input::parameter, i);
    for (int i = 0; i < request.knobs.size(); ++i) add_input(request.knobs[i], &Input::knob, i);
    lattice_->pt_parameter = pt_.parameter;
    lattice_->pt_knob = pt_.knob;
  }

  std::shared_ptr<const Lattice> read(std::vector<std::string>& notes) {
    Workspace workspace = run_with_inputs();
    lattice_->sequence = chosen_sequence(workspace);
    lattice_->source_bytes = sources_.bytes();
    build(workspace, notes);
    check_inputs(workspace);
    lattice_->observed = observed_places(*lattice_, request_.observe);
    for (std::string& note : workspace.notes()) notes.push_back(std::move(note));
    return std::move(lattice_);
  }

 private:
  void add_input(const Mention& mention, int Input::*role, int index) {
    const std::string name = canonical_name(mention.name);
    std::vector<Input>& inputs = lattice_->inputs;
    auto found = std::ranges::find(inputs, name, &Input::name);
    if (name != "pt" && found == inputs.end()) {
      found = inputs.insert(found, {name});
      mentions_.push_back(&mention);
    }
    Input& input = name == "pt" ? pt_ : *found;
    if (input.*role >= 0)
      throw InputError(mention.place, cited(mention.name) + " is given twice; MAD-X ignores letter case");
    if (name == "pt" && request_.bunched)
      throw InputError(mention.place, "pt is a variable of the map, so it cannot be an axis or a knob");
    input.*role = index;
  }

  // The file runs as it is, then with the axes, on which a knob's own value may depend, and then with all.
  Workspace run_with_inputs() {
    Workspace workspace;
    interpret(sources_, file_, workspace);
    const std::string sequence = chosen_sequence(workspace);
    decltype(workspace.held) held;
    const auto rerun = [&] {
      if (held.size() == workspace.held.size()) return;
      workspace = {};
      workspace.held = held;
      interpret(sources_, file_, workspace);
    };
    std::vector<Input>& inputs = lattice_->inputs;
    const auto slot = [&](int i) { return Quantity(lattice_->graph, lattice_->graph.input(i)); };
    for (int i = 0; i < inputs.size(); ++i) {
      if (inputs[i].parameter < 0) continue;
      held[inputs[i].name] = slot(i);
      try {
        inputs[i].nominal = final_value(inputs[i].name, sequence, workspace).constant;
      } catch (const UnknownValue&) {
        inputs[i].nominal = da::not_a_number;
      }
    }
    rerun();
    for (int i = 0; i < inputs.size(); ++i) {
      if (inputs[i].parameter < 0)
        held[inputs[i].name] = final_value(inputs[i].name, sequence, workspace) + slot(i);
    }
    rerun();
    return workspace;
  }

  std::string chosen_sequence(const Workspace& workspace) const {
    std::vector<std::string> names;
    std::set<std::string_view> members;
    for (const auto& [name, line] : workspace.lines) {
      names.emplace_back(name);
      for (const Word& word : line.members) members.insert(word.text);
    }
    for (const auto& [name, sequence] : workspace.sequences) {
      names.emplace_back(name);
      for (const SequenceEntry& entry : sequence.entries) members.insert(entry.name->text);
    }
    std::ranges::sort(names);
    if (names.empty()) throw InputError(file_.shown, "the file defines no line and no sequence");
    const bool asked = !request_.sequence.name.empty();
    if (asked || workspace.used != nullptr) {
      std::string name = asked ? canonical_name(request_.sequence.name) : std::string(workspace.used->text);
      if (std::ranges::binary_search(names, name)) return name;
      throw InputError(asked ? request_.sequence.place : workspace.used->place(),
                       "there is no line or sequence " + cited(name) + suggestion(name, names));
    }
    if (names.size() == 1) return names.front();
    std::vector<std::string> outermost = names;
    std::erase_if(outermost, [&](const std::string& name) { return members.contains(name); });
    if (outermost.size() == 1) return outermost.front();
    throw InputError(request_.sequence.place,
                     fmt::format("the lattice has no `use`, so system.sequence must choose among: {}",
                                 fmt::join(outermost.empty() ? names : outermost, ", ")));
  }

  Surroundings surroundings_of(const std::vector<Slot>& slots, Workspace& workspace,
                               std::vector<std::string>& notes) {
    const BeamDefinition& beam = beam_for(workspace, lattice_->sequence);
    const std::string place = beam.origin != nullptr ? beam.origin->place() : file_.shown;
    if (beam.origin == nullptr)
      notes.push_back(place + ": there is no beam command, so as in MAD-X the beam is of positrons at 1 GeV");
    Surroundings ring{beam.values.at("pc"), beam.values.at("beta"), beam.values.at("bv")};
    if (ring.beta.is_constant() && !(ring.beta.constant.hi > 0 && ring.beta.constant.hi <= 1))
      throw InputError(place, "the energy of the beam must be above the mass of its particle");
    if (!ring.direction.is_constant() || abs(ring.direction.constant) != 1)
      throw InputError(place, "bv must be 1 or -1");
    ring.bunched = request_.bunched;
    ring.sliced = request_.slicing.fixed();
    ring.thin_focusing = workspace.thin_focusing;
    for (std::size_t i = 0; i < slots.size() && ring.bunched; ++i)
      ring.circumference =
          ring.circumference +
          (slots[i].element != nullptr ? length_of(*slots[i].element, workspace) : slots[i].gap);
    return ring;
  }

  void build(Workspace& workspace, std::vector<std::string>& notes) {
    const std::vector<Slot> slots = lay_out(lattice_->sequence, workspace);
    const Surroundings ring = surroundings_of(slots, workspace, notes);
    lattice_->inverse_beta = 1.0 / ring.beta;
    std::map<Element, int> indices;
    const auto index_of = [&](const Element& element) {
      const auto [found, added] = indices.try_emplace(element, static_cast<int>(indices.size()));
      if (added) lattice_->elements.push_back(element);
      return found->second;
    };
    std::unordered_map<const ElementDefinition*, int> built;
    int gaps = 0;
    for (const Slot& slot : slots) {
      if (slot.element == nullptr) {
        lattice_->places.push_back({fmt::format("drift_{}", gaps++), "drift", index_of(drift_of(slot.gap))});
        continue;
      }
      if (!built.contains(slot.element))
        built[slot.element] = index_of(build_element(*slot.element, ring, workspace));
      lattice_->places.push_back({std::string(slot.element->name),
                                  find_element_kind(slot.element->kind)->name, built[slot.element]});
    }
    if (std::ranges::all_of(lattice_->elements, &Element::is_drift))
      throw InputError(file_.shown, cited(lattice_->sequence) + " has no element with a field");
  }

  void check_inputs(const Workspace& workspace) const {
    std::set<int> used;
    for (const NodeId id : used_nodes(*lattice_)) used.insert(lattice_->graph[id].slot);
    for (int i = 0; i < lattice_->inputs.size(); ++i) {
      if (used.contains(i)) continue;
      const std::string& name = lattice_->inputs[i].name;
      const std::string owner = name.substr(0, name.find("->"));
      std::vector<std::string> known;
      if (owner == name) {
        for (const auto& entry : workspace.variables) known.emplace_back(entry.first);
      } else {
        for (const auto& entry : workspace.elements) known.emplace_back(entry.first);
      }
      std::ranges::sort(known);
      const auto near = std::ranges::binary_search(known, owner) ? std::nullopt : nearest_name(owner, known);
      throw InputError(
          mentions_[i]->place,
          fmt::format("nothing in {} depends on {}{}{}", cited(lattice_->sequence), cited(mentions_[i]->name),
                      request_.bunched || near ? "" : ", with the cavities off",
                      near ? "; did you mean " + cited(*near + name.substr(owner.size())) + "?" : ""));
    }
  }

  const Request& request_;
  Sources sources_;
  const SourceFile& file_;
  std::shared_ptr<Lattice> lattice_ = std::make_shared<Lattice>();
  std::vector<const Mention*> mentions_;  // of each input
  Input pt_;
};

}  // namespace

std::shared_ptr<const Lattice> read_lattice(const Request& request, InputFiles& files,
                                            std::vector<std::string>& notes) {
  return LatticeReader(request, files).read(notes);
}

std::vector<NodeId> used_nodes(const Lattice& lattice) {
  std::vector<NodeId> roots{lattice.inverse_beta.node};
  for (const Element& element : lattice.elements) {
    roots.push_back(element.length.node);
    for (const Stage& stage : element.stages) {
      for (const Value& value : stage.values) roots.push_back(value.node);
    }
  }
  std::erase(roots, no_node);
  return lattice.graph.needed_for(roots);
}

}  // namespace tunescan::engine::lattice
