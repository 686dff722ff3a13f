#include "engine/expression/graph.hpp"

#include <bit>

#include "engine/expression/operations.hpp"
#include "engine/expression/scalars.hpp"

namespace tunescan::engine {
namespace {

Node folded(Op op, const Node& a, const Node& b) {
  Node node{.op = Op::constant, .value = operate(op, a.value, b.value)};
  // At the edge of its domain, a function bears a shift to one side only.
  for (const double side : {1, -1}) {
    const DoubleDouble other = a.shift == 0 && b.shift == 0
                                   ? node.value
                                   : operate(op, a.value + side * a.shift, b.value + side * b.shift);
    const std::uint64_t seed = std::bit_cast<std::uint64_t>(node.value.hi) + static_cast<std::uint64_t>(op);
    const double shift =
        (other - node.value).hi +
        (is_rounded(op, a.value, b.value, node.value) ? rounding_change(other, da::wide_epsilon, seed) : 0);
    if (!std::isfinite(shift)) continue;
    node.shift = shift;
    break;
  }
  return node;
}

}  // namespace

NodeId Graph::constant(DoubleDouble value) { return intern({.op = Op::constant, .value = value}); }

NodeId Graph::input(int slot) { return intern({.op = Op::input, .slot = slot}); }

NodeId Graph::apply(Op op, NodeId left, NodeId right) {
  const Node a = nodes_[left];
  const Node b = nodes_[right == no_node ? left : right];
  if (a.op == Op::constant && b.op == Op::constant) return intern(folded(op, a, b));
  // Rounding does not make a whole exponent another, which would have no series at zero.
  if (op == Op::power && b.op == Op::constant && b.shift != 0 && as_exponent(b.value + b.shift) == b.value)
    right = constant(b.value);
  if (op == Op::add && is_constant(left, 0)) return right;
  if ((op == Op::add || op == Op::subtract) && is_constant(right, 0)) return left;
  if (op == Op::multiply && is_constant(left, 1)) return right;
  if ((op == Op::multiply || op == Op::divide || op == Op::power) && is_constant(right, 1)) return left;
  if (op == Op::negate && a.op == Op::negate) return a.left;
  return intern({.op = op, .left = left, .right = right});
}

bool Graph::is_constant(NodeId id, double value) const {
  return nodes_[id].op == Op::constant && nodes_[id].value == DoubleDouble(value) && nodes_[id].shift == 0;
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

Graph Graph::without_shifts(std::vector<NodeId>& numbers) const {
  Graph plain;
  numbers.clear();
  for (const Node& node : nodes_) {
    const NodeId right = node.right == no_node ? no_node : numbers[node.right];
    numbers.push_back(node.op == Op::constant ? plain.constant(node.value)
                      : node.op == Op::input  ? plain.input(node.slot)
                                              : plain.apply(node.op, numbers[node.left], right));
  }
  return plain;
}

NodeId Graph::intern(const Node& node) {
  const auto [place, added] =
      known_.try_emplace({node.op, node.left, node.right, std::bit_cast<std::uint64_t>(node.value.hi),
                          std::bit_cast<std::uint64_t>(node.value.lo), node.slot, node.shift},
                         static_cast<NodeId>(size()));
  if (added) nodes_.push_back(node);
  return place->second;
}

}  // namespace tunescan::engine
