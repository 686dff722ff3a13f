#include "engine/expression/rewriting.hpp"

#include <algorithm>
#include <numeric>

namespace tunescan::engine {

void use_sech(Graph& graph, std::span<NodeId> roots) {
  const auto size = static_cast<NodeId>(graph.size());
  std::vector<NodeId> same(size);
  std::iota(same.begin(), same.end(), 0);
  std::vector<NodeId> reciprocal(size, no_node);  // of the nodes that have a cosh as a factor
  const auto reciprocal_of = [&](NodeId id) {
    return reciprocal[id] != no_node ? reciprocal[id] : graph.apply(Op::divide, graph.constant(1), same[id]);
  };
  for (NodeId id = 0; id < size; ++id) {
    const Node node = graph[id];
    if (node.left == no_node) continue;
    const NodeId a = same[node.left];
    const NodeId b = node.right == no_node ? no_node : same[node.right];
    const bool left_grows = reciprocal[node.left] != no_node;
    const bool right_grows = b != no_node && reciprocal[node.right] != no_node;
    if (node.op == Op::divide && right_grows) {
      same[id] = graph.apply(Op::multiply, a, reciprocal[node.right]);
    } else if (node.op == Op::power && left_grows && graph[b].op == Op::constant && graph[b].value < 0) {
      same[id] = graph.apply(Op::power, reciprocal[node.left], graph.apply(Op::negate, b));
    } else {
      same[id] = graph.apply(node.op, a, b);
      if (node.op == Op::cosh) reciprocal[id] = graph.apply(Op::sech, a);
      if (node.op == Op::power && left_grows)
        reciprocal[id] = graph.apply(Op::power, reciprocal[node.left], b);
      if (node.op == Op::multiply && (left_grows || right_grows)) {
        const NodeId first = reciprocal_of(node.left);
        reciprocal[id] = graph.apply(Op::multiply, first, reciprocal_of(node.right));
      }
    }
  }
  for (NodeId& root : roots) root = root == no_node ? no_node : same[root];
}

}  // namespace tunescan::engine
