#include "engine/dynamics/recipe_factors.hpp"

#include <algorithm>

namespace tunescan::engine {

FactorValues recipe_factors(const Recipe& recipe, const Evaluator& evaluate, const Point& point) {
  const Model& model = evaluate.model();
  const int lanes = evaluate.algebra.lanes();
  FactorValues values(recipe.graph.size());
  for (const NodeId id : recipe.factor_nodes) {
    const Node& node = recipe.graph[id];
    if (id < model.dependence.size() && model.dependence[id] != Dependence::state) {
      values[id] = evaluate.cases.value(id);
    } else if (node.op == Op::input) {
      values[id] = point[std::min<std::size_t>(node.slot, point.size() - 1)];
    } else {
      values[id] = node_value(node, values, lanes, evaluate.rounding, id);
    }
  }
  // Each factor is rounded to the working precision, and the twin must not share that rounding.
  for (const NodeId id : recipe.factor_nodes) {
    for (int lane = 0; lane < lanes && evaluate.rounding.twin; ++lane) {
      if (values[id][lane].lo != 0)
        values[id][lane] = disturbed(values[id][lane], evaluate.algebra.epsilon(), id);
    }
  }
  return values;
}

}  // namespace tunescan::engine
