#include "engine/dynamics/model.hpp"

#include <algorithm>
#include <utility>

#include "engine/dynamics/dynamics.hpp"
#include "engine/expression/derivative.hpp"

namespace tunescan::engine {
namespace {

// Hamilton's equations, or else the system's own.
std::vector<NodeId> equations_of(System& system) {
  if (system.hamiltonian == no_node) return system.equations;
  Graph& graph = system.graph;
  std::vector<NodeId> field;
  for (int q = 0; q < system.variables.size(); q += 2) {
    field.push_back(differentiate(graph, system.hamiltonian, q + 1));
    field.push_back(graph.apply(Op::negate, differentiate(graph, system.hamiltonian, q)));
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
      if (node.slot < system.variables.size() || node.slot == system.time_slot()) most = Dependence::state;
    }
    for (const NodeId operand : {node.left, node.right}) {
      if (operand != no_node) most = std::max(most, model.dependence[operand]);
    }
    model.dependence.push_back(most);
  }
}

// The slope b a^(b-1) has a slope of its own, and so on. That only ends for a whole b; others use b y / a.
NodeId closed_slope(Graph& graph, NodeId id, bool by_right) {
  const Node node = graph[id];
  if (node.op != Op::power || by_right) return slope(graph, id, by_right);
  const Node exponent = graph[node.right];
  if (exponent.op == Op::constant && exponent.value == floor(exponent.value)) {
    if (exponent.value == 0) return graph.constant(0);
    if (exponent.value > 0 && exponent.value < threshold::largest_whole_exponent)
      return slope(graph, id, false);
  }
  return graph.apply(Op::divide, graph.apply(Op::multiply, node.right, id), node.left);
}

bool is_function(Op op) { return op == Op::power || op == Op::atan2 || op > Op::negate; }

}  // namespace

Model make_model(System system) {
  Model model{std::move(system)};
  model.equations = equations_of(model.system);
  model.dynamics = make_dynamics(model);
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
        if (!is_function(graph[id].op) || operand == no_node || slopes[id][side] != no_node) continue;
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
