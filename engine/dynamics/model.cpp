#include "engine/dynamics/model.hpp"

#include <algorithm>
#include <utility>

#include "engine/dynamics/dynamics.hpp"
#include "engine/expression/derivative.hpp"
#include "engine/expression/rewriting.hpp"

namespace tunescan::engine {
namespace {

// Hamilton's equations, or else the system's own.
std::vector<NodeId> equations_of(System& system) {
  if (system.hamiltonian == no_node) return system.equations;
  Graph& graph = system.graph;
  const std::vector<NodeId> slopes =
      gradient(graph, system.hamiltonian, static_cast<int>(system.variables.size()));
  std::vector<NodeId> field;
  for (std::size_t q = 0; q < slopes.size(); q += 2) {
    field.push_back(slopes[q + 1]);
    field.push_back(graph.apply(Op::negate, slopes[q]));
  }
  return field;
}

// Extends the list to the nodes that the graph has gained.
void update_dependence(Model& model) {
  const System& system = model.system;
  for (auto id = static_cast<NodeId>(model.dependence.size()); id < system.graph.size(); ++id) {
    const Node& node = system.graph[id];
    Dependence most = Dependence::parameters;
    if (node.op == Op::input) {
      if (model.knob_of(node.slot) >= 0) most = Dependence::knobs;
      if (node.slot < system.variables.size() || node.slot >= system.time_slot()) most = Dependence::state;
    }
    for (const NodeId operand : {node.left, node.right}) {
      if (operand != no_node) most = std::max(most, model.dependence[operand]);
    }
    model.dependence.push_back(most);
  }
}

void make_safe(Model& model) {
  System& system = model.system;
  const std::span<NodeId> roots =
      model.hamiltonian() ? std::span(&system.hamiltonian, 1) : std::span(system.equations);
  update_dependence(model);
  allow_zero_exponents(system.graph, roots,
                       [&](NodeId id) { return model.dependence[id] == Dependence::parameters; });
  use_sech(system.graph, roots);
  scale_exponentials(system.graph, roots);
}

bool has_closed_slope(Op op) {
  return op == Op::power || op == Op::atan2 || (op > Op::negate && op != Op::frozen && !is_entire(op));
}

}  // namespace

Model make_model(System system) {
  Model model{std::move(system)};
  make_safe(model);
  model.equations = equations_of(model.system);
  model.dynamics = make_dynamics(model);
  if (model.dynamics->has_formulas() && !model.hamiltonian()) {
    for (int set = 0; set < 2; ++set) {
      std::vector<NodeId> changes(model.components());
      for (int v = 0; v < changes.size(); ++v)
        changes[v] = model.system.graph.input(model.system.time_slot() + 1 + set * model.components() + v);
      const std::vector<NodeId> images = tangents(model.system.graph, model.equations, changes);
      model.tangents.insert(model.tangents.end(), images.begin(), images.end());
    }
  }
  update_dependence(model);
  return model;
}

void Model::prepare_integration(NodeId pace) {
  Graph& graph = system.graph;
  for (const NodeId equation : equations) rates.push_back(graph.apply(Op::multiply, pace, equation));
  rates.push_back(pace);
  std::vector<NodeId> roots = rates;
  for (std::size_t known = 0; std::exchange(known, roots.size()) < roots.size();) {
    update_dependence(*this);
    slopes.resize(graph.size(), {no_node, no_node});
    taylor_nodes = graph.needed_for(roots);
    for (const NodeId id : taylor_nodes) {
      for (const int side : {0, 1}) {
        const NodeId operand = side == 0 ? graph[id].left : graph[id].right;
        if (!has_closed_slope(graph[id].op) || operand == no_node || slopes[id][side] != no_node) continue;
        if (dependence[operand] != Dependence::state) continue;
        slopes[id][side] = roots.emplace_back(closed_slope(graph, id, side == 1));
      }
    }
  }
}

int Model::knob_of(int slot) const {
  const int parameter = slot - static_cast<int>(system.variables.size());
  if (parameter < 0 || parameter >= system.parameters.size()) return -1;
  const auto place = std::ranges::find(system.knobs, system.parameters[parameter]);
  return place == system.knobs.end() ? -1 : static_cast<int>(place - system.knobs.begin());
}

}  // namespace tunescan::engine
