#include "engine/dynamics/point_equations.hpp"

#include "engine/expression/operations.hpp"

namespace tunescan::engine {

PointEquations::PointEquations(const Cases& cases)
    : model_(cases.model()), values_(model_.system.graph.size()) {
  for (const NodeId id : model_.system.graph.needed_for(model_.equations)) {
    values_[id] = cases.value(id).front().hi;
    if (model_.dependence[id] == Dependence::state) moving_.push_back(id);
  }
}

void PointEquations::operator()(const Coordinates& state, Coordinates& result, double time) {
  for (const NodeId id : moving_) {
    const Node& node = model_.system.graph[id];
    if (node.op == Op::input) {
      values_[id] = node.slot < state.size() ? state[node.slot] : time;
    } else if (node.op == Op::power && values_[node.right] == 2) {  // far quicker than pow
      values_[id] = values_[node.left] * values_[node.left];
    } else {
      values_[id] =
          operate(node.op, values_[node.left], values_[node.right == no_node ? node.left : node.right]);
    }
  }
  result.resize(state.size());
  for (std::size_t c = 0; c < state.size(); ++c) result[c] = values_[model_.equations[c]];
}

}  // namespace tunescan::engine
