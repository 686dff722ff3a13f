#include "engine/dynamics/cases.hpp"

#include <algorithm>
#include <memory>

#include "engine/dynamics/twin_operations.hpp"
#include "engine/expression/operations.hpp"
#include "kernels/functions.hpp"
#include "kernels/special_functions.hpp"

namespace tunescan::engine {

Point constant_part(const Map& map) {
  Point point;
  for (const Series& component : map) point.push_back(component.at(0));
  return point;
}

Lanes<DoubleDouble> node_value(const Node& node, std::span<const Lanes<DoubleDouble>> values, int lanes,
                               Rounding rounding, std::uint64_t seed) {
  if (node.op == Op::constant) return rounding.twin ? node.value + node.shift : node.value;
  const Lanes<DoubleDouble>& left = values[node.left];
  const Lanes<DoubleDouble>& right = values[node.right == no_node ? node.left : node.right];
  Lanes<DoubleDouble> result;
  for (int lane = 0; lane < lanes; ++lane) {
    // Most parameters are the same in neighbouring cases, and functions take long.
    const bool repeats =
        lane > 0 && left[lane] == left[lane - 1] && right[lane] == right[lane - 1] && left[lane] != 0;
    result[lane] = repeats ? result[lane - 1] : quick_value(node.op, left[lane], right[lane]);
    if (rounding.twin && !repeats && is_rounded(node.op, left[lane], right[lane], result[lane]))
      result[lane] = disturbed(result[lane], da::wide_epsilon, seed);
  }
  return result;
}

Cases::Cases(const Model& model, const Point& parameters, int lanes, Rounding rounding)
    : model_(&model), values_(model.system.graph.size()) {
  for (NodeId id = 0; id < values_.size(); ++id) {
    if (model.dependence[id] == Dependence::state) continue;
    const Node& node = model.system.graph[id];
    values_[id] = node.op == Op::input ? parameters[node.slot - model.system.variables.size()]
                                       : node_value(node, values_, lanes, rounding, id);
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

Lanes<DoubleDouble> Evaluator::unit(int index) const {
  Lanes<DoubleDouble> sizes = DoubleDouble(1);
  for (int lane = 0; lane < algebra.lanes() && units != nullptr; ++lane)
    sizes[lane] = ldexp(sizes[lane], units->variables[index][lane]);
  return sizes;
}

Series Evaluator::variable(int index) const {
  Series change(algebra);
  if (algebra.order() > 0) change.set(1 + index, unit(index));
  return change;
}

Map Evaluator::around(const Point& point) const {
  Map state;
  for (int v = 0; v < point.size(); ++v) state.push_back(constant(point[v], ~v) + variable(v));
  return state;
}

Map Evaluator::operator()(std::span<const NodeId> roots, const Map& state, const Map& knob_changes) const {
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
  const bool long_chain = rounding.twin && order.size() >= threshold::long_chain;
  const std::vector<int> all_uses = long_chain ? uses : std::vector<int>();
  const auto is_common_factor = [&](NodeId id) {
    return long_chain && model().dependence[id] == Dependence::parameters &&
           all_uses[id] >= threshold::common_factor_uses;
  };
  std::vector<std::unique_ptr<Series>> values(graph.size());
  const auto compute = [&](NodeId id) {
    const Node& node = graph[id];
    if (model().dependence[id] == Dependence::parameters) return constant(cases.value(id), id);
    if (node.op == Op::input) {
      const int knob = model().knob_of(node.slot);
      const int later = node.slot - model().system.time_slot();
      if (knob < 0) return state[later < 0 ? node.slot : model().system.variables.size() + later];
      return constant(cases.value(id), id) +
             (knob_changes.empty() ? variable(model().components() + knob) : knob_changes[knob]);
    }
    if (node.op == Op::power && model().dependence[node.right] == Dependence::parameters) {
      Lanes<DoubleDouble> exponent = cases.value(node.right);
      std::ranges::transform(exponent, exponent.begin(), as_exponent);
      *values[node.right] = constant(exponent, node.right);
    }
    for (const NodeId operand : {node.left, node.right}) {
      if (node.op != Op::multiply || !is_common_factor(operand)) continue;
      *values[operand] = uses[operand] % threshold::factor_moved_once_in == 0
                             ? constant(cases.value(operand), operand)
                             : Series(algebra, cases.value(operand));
    }
    Series result =
        operate(node.op, *values[node.left], *values[node.right == no_node ? node.left : node.right]);
    if (rounding.twin) {
      disturb_result(result, node.op, *values[node.left],
                     *values[node.right == no_node ? node.left : node.right], {id, long_chain},
                     model().dependence[id] == Dependence::knobs ? &cases.value(id) : nullptr);
    }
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
