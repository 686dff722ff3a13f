#include "engine/expression/graph.hpp"

#include <bit>

#include "engine/expression/operations.hpp"

namespace tunescan::engine {

NodeId Graph::constant(DoubleDouble value) { return intern({.op = Op::constant, .value = value}); }

NodeId Graph::input(int slot) { return intern({.op = Op::input, .slot = slot}); }

NodeId Graph::apply(Op op, NodeId left, NodeId right) {
  const Node a = nodes_[left];
  const Node b = nodes_[right == no_node ? left : right];
  if (a.op == Op::constant && b.op == Op::constant) return constant(operate(op, a.value, b.value));
  if (op == Op::add && is_constant(left, 0)) return right;
  if ((op == Op::add || op == Op::subtract) && is_constant(right, 0)) return left;
  if (op == Op::multiply && is_constant(left, 1)) return right;
  if ((op == Op::multiply || op == Op::divide || op == Op::power) && is_constant(right, 1)) return left;
  if (op == Op::negate && a.op == Op::negate) return a.left;
  return intern({.op = op, .left = left, .right = right});
}

bool Graph::is_constant(NodeId id, double value) const {
  return nodes_[id].op == Op::constant && nodes_[id].value == DoubleDouble(value);
}

std::vector<NodeId> Graph::needed_for(std::span<const NodeId> roots) const {
  std::vector<bool> needed(size());
  for (const NodeId root : roots) needed[root] = true;
  for (auto id = static_cast<NodeId>(size()) - 1; id >= 0; --id) {
    if (!needed[id]) continue;
    for (const NodeId operand : {nodes_[id].left, nodes_[id].right}) {
      if (operand != no_node) needed[operand] = true;
    }
  }
  std::vector<NodeId> order;
  for (NodeId id = 0; id < size(); ++id) {
    if (needed[id]) order.push_back(id);
  }
  return order;
}

NodeId Graph::intern(const Node& node) {
  const auto [place, added] =
      known_.try_emplace({node.op, node.left, node.right, std::bit_cast<std::uint64_t>(node.value.hi),
                          std::bit_cast<std::uint64_t>(node.value.lo), node.slot},
                         static_cast<NodeId>(size()));
  if (added) nodes_.push_back(node);
  return place->second;
}

}  // namespace tunescan::engine
