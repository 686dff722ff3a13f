#include "engine/dynamics/cases.hpp"

#include <memory>

#include "engine/expression/operations.hpp"
#include "kernels/functions.hpp"

namespace tunescan::engine {

Point constant_part(const Map& map) {
  Point point;
  for (const Series& component : map) point.push_back(component.at(0));
  return point;
}

Cases::Cases(const Model& model, const Point& parameters, int lanes)
    : model_(&model), values_(model.system.graph.size()) {
  for (NodeId id = 0; id < values_.size(); ++id) {
    if (model.dependence[id] == Dependence::state) continue;
    const Node& node = model.system.graph[id];
    if (node.op == Op::constant) {
      values_[id] = node.value;
    } else if (node.op == Op::input) {
      values_[id] = parameters[node.slot - model.system.variables.size()];
    } else {
      const Lanes<DoubleDouble>& right = values_[node.right == no_node ? node.left : node.right];
      for (int lane = 0; lane < lanes; ++lane) {
        values_[id][lane] = operate(node.op, values_[node.left][lane], right[lane]);
      }
    }
  }
}

// A constant that a double holds exactly stays as it is in the twin: it may be a whole exponent.
Series Evaluator::constant(const Lanes<DoubleDouble>& value, std::uint64_t seed) const {
  Series series(algebra, value);
  rounding.disturb(series, seed);
  for (int lane = 0; lane < algebra.lanes() && rounding.twin; ++lane) {
    if (value[lane].lo == 0) series.set(0, lane, value[lane]);
  }
  return series;
}

Map Evaluator::around(const Point& point) const {
  Map state;
  for (int v = 0; v < point.size(); ++v)
    state.push_back(constant(point[v], ~v) + Series::variable(algebra, v));
  return state;
}

Map Evaluator::operator()(std::span<const NodeId> roots, const Map& state) const {
  const Graph& graph = model().system.graph;
  const std::vector<NodeId> order = graph.needed_for(roots);
  std::vector<int> uses(graph.size());
  for (const NodeId root : roots) ++uses[root];
  for (const NodeId id : order) {
    if (model().dependence[id] == Dependence::parameters) continue;
    for (const NodeId operand : {graph[id].left, graph[id].right}) {
      if (operand != no_node) ++uses[operand];
    }
  }
  std::vector<std::unique_ptr<Series>> values(graph.size());
  const auto compute = [&](NodeId id) {
    const Node& node = graph[id];
    if (model().dependence[id] == Dependence::parameters) return constant(cases.value(id), id);
    if (node.op == Op::input) {
      const int knob = model().knob_of(node.slot);
      if (knob < 0) return state[std::min<std::size_t>(node.slot, model().system.variables.size())];
      return constant(cases.value(id), id) + Series::variable(algebra, model().components() + knob);
    }
    Series result =
        operate(node.op, *values[node.left], *values[node.right == no_node ? node.left : node.right]);
    rounding.disturb(result, id);
    if (node.op == Op::add || node.op == Op::subtract)
      rounding.disturb_sum<DoubleDouble>(result, *values[node.left], ~std::uint64_t(id));
    for (const NodeId operand : {node.left, node.right}) {
      if (operand != no_node && --uses[operand] == 0) values[operand].reset();
    }
    return result;
  };
  for (const NodeId id : order) {
    if (uses[id] > 0) values[id] = std::make_unique<Series>(compute(id));
  }
  Map results;
  results.reserve(roots.size());
  for (const NodeId root : roots)
    results.push_back(--uses[root] == 0 ? std::move(*values[root]) : *values[root]);
  return results;
}

}  // namespace tunescan::engine
