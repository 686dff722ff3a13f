#include "engine/lattice/turn/beamline.hpp"

#include <map>

#include "engine/expression/operations.hpp"
#include "engine/lattice/elements/kinds.hpp"
#include "engine/lattice/reader.hpp"
#include "engine/lattice/thresholds.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine::lattice {

Beamline::Beamline(const Lattice& lattice, std::span<const std::size_t> stops)
    : lattice_(lattice), used_(used_nodes(lattice)) {
  std::map<Element, int> indices;
  const auto add = [&](const Element& element) {
    const auto [found, added] = indices.try_emplace(element, static_cast<int>(indices.size()));
    if (added) elements_.push_back(element);
    items_.push_back(found->second);
  };
  DoubleDouble gap;
  const auto close_gap = [&] {
    if (snapped_length(gap) != 0) add(drift_of({snapped_length(gap)}));
    gap = 0;
  };
  for (std::size_t place = 0; place < lattice.places.size(); ++place) {
    const Element& element = lattice.elements[lattice.places[place].element];
    if (element.is_drift() && element.length.is_constant()) {
      gap += element.length.constant;
    } else {
      close_gap();
      add(element);
    }
    if (segment_ends_.size() == stops.size() || stops[segment_ends_.size()] != place) continue;
    close_gap();
    segment_ends_.push_back(items_.size());
  }
  close_gap();
  if (stops.empty()) segment_ends_.push_back(items_.size());
  find_dependence();
  classify();
}

void Beamline::find_dependence() {
  on_axes_.resize(lattice_.graph.size());
  on_knobs_.resize(lattice_.graph.size());
  for (const NodeId id : used_) {
    const Node& node = lattice_.graph[id];
    if (node.op == Op::input) {
      on_axes_[id] = lattice_.inputs[node.slot].parameter >= 0;
      on_knobs_[id] = lattice_.inputs[node.slot].knob >= 0;
    }
    for (const NodeId operand : {node.left, node.right}) {
      if (operand == no_node) continue;
      on_axes_[id] = on_axes_[id] || on_axes_[operand];
      on_knobs_[id] = on_knobs_[id] || on_knobs_[operand];
    }
  }
}

void Beamline::classify() {
  const auto is_scanned = [&](const Value& value) { return !value.is_constant() && on_axes_[value.node]; };
  std::map<std::vector<int>, int> forms;
  for (const Element& element : elements_) {
    bool fixed = !is_scanned(lattice_.inverse_beta);
    std::vector<int> form;
    for (const Stage& stage : element.stages) {
      const bool knows_time = stage.motion == Motion::rf_kick || stage.motion == Motion::rf_body ||
                              stage.motion == Motion::matrix;
      fixed = fixed && !(knows_time && lattice_.bunched);
      form.insert(form.end(), {static_cast<int>(stage.motion), static_cast<int>(stage.values.size())});
      for (const Value& value : stage.values) {
        fixed = fixed && !is_scanned(value);
        form.push_back(depends_on_knobs(value) ? value.node : value.is_zero() ? -1 : -2);
      }
    }
    traits_.push_back({fixed, forms.try_emplace(form, static_cast<int>(forms.size())).first->second});
  }
}

CaseValues Beamline::evaluated(std::span<const DoubleDouble> inputs) const {
  CaseValues values{std::vector<DoubleDouble>(lattice_.graph.size())};
  for (const NodeId id : used_) {
    const Node& node = lattice_.graph[id];
    values.nodes[id] = node.op == Op::constant ? node.value
                       : node.op == Op::input
                           ? inputs[node.slot]
                           : operate(node.op, values.nodes[node.left],
                                     values.nodes[node.right == no_node ? node.left : node.right]);
  }
  return values;
}

CaseValues Beamline::values_at(std::span<const DoubleDouble> parameters) const {
  std::vector<DoubleDouble> inputs;
  for (const Input& input : lattice_.inputs)
    inputs.push_back(input.parameter >= 0 ? parameters[input.parameter] : 0);
  CaseValues values = evaluated(inputs);
  values.parameters.assign(parameters.begin(), parameters.end());
  if (lattice_.pt_parameter >= 0) values.pt = parameters[lattice_.pt_parameter];
  return values;
}

CaseValues Beamline::nominal_values() const {
  std::vector<DoubleDouble> inputs;
  for (const Input& input : lattice_.inputs) inputs.push_back(input.nominal);
  return evaluated(inputs);
}

DoubleDouble disturbance(const Run& run, int element, std::size_t value) {
  if (!run.twin) return 1;
  return da::exact_sum(1, threshold::twin_roundings * run.epsilon() * da::noise(element + 1, value));
}

}  // namespace tunescan::engine::lattice
