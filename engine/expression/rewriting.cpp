#include "engine/expression/rewriting.hpp"

#include <algorithm>
#include <numeric>

namespace tunescan::engine {

namespace {

// Calls replace(id, node, a, b) for each operation that the roots need, with its operands replaced, and keeps
// what that gives in `same`.
template <class Replace>
void rewrite(Graph& graph, std::span<NodeId> roots, std::vector<NodeId>& same, const Replace& replace) {
  same.resize(graph.size());
  std::iota(same.begin(), same.end(), 0);
  for (const NodeId id : graph.needed_for(roots)) {
    const Node node = graph[id];
    if (node.left != no_node)
      same[id] = replace(id, node, same[node.left], node.right == no_node ? no_node : same[node.right]);
  }
  for (NodeId& root : roots) root = same[root];
}

bool is_exponential(Op op) { return op == Op::exp || op == Op::expm1 || op == Op::cosh || op == Op::sinh; }

// mantissa * exp(exponent), where the exponent is frozen. Without one, the mantissa is the value.
struct ScaledNode {
  NodeId mantissa = no_node;
  NodeId exponent = no_node;

  bool scaled() const { return exponent != no_node; }
};

class ExponentScaler {
 public:
  explicit ExponentScaler(Graph& graph) : graph_(graph), scaled_(graph.size()) {}

  NodeId replace(NodeId id, const Node& node, NodeId a, NodeId b) {
    const ScaledNode left = scaled_[node.left].scaled() ? scaled_[node.left] : ScaledNode{a};
    const ScaledNode right =
        b != no_node && scaled_[node.right].scaled() ? scaled_[node.right] : ScaledNode{b};
    const ScaledNode result = scaled_[id] = scaled(node.op, a, b, left, right);
    const bool divides = (node.op == Op::divide && right.scaled()) ||
                         (node.op == Op::power && result.scaled() && graph_[b].value < 0);
    if (divides) return with(Op::multiply, result.mantissa, graph_.apply(Op::exp, result.exponent));
    if ((node.op != Op::log && node.op != Op::log1p) || !left.scaled()) return graph_.apply(node.op, a, b);
    if (node.op == Op::log) return with(Op::add, graph_.apply(Op::log, left.mantissa), left.exponent);
    // 1 + x is (1 + x exp(-e) + expm1(-e)) exp(e).
    const NodeId exponent = with(Op::frozen, left.exponent, graph_.constant(0));
    const NodeId rest =
        with(Op::add, in_units(left, exponent), graph_.apply(Op::expm1, graph_.apply(Op::negate, exponent)));
    return with(Op::add, graph_.apply(Op::log1p, rest), exponent);
  }

 private:
  NodeId with(Op op, NodeId a, NodeId b) { return graph_.apply(op, a, b); }
  NodeId exponent_of(ScaledNode x) { return x.scaled() ? x.exponent : graph_.constant(0); }
  NodeId exp_beyond(NodeId x, NodeId exponent) {
    return graph_.apply(Op::exp, with(Op::subtract, x, exponent));
  }
  NodeId in_units(ScaledNode x, NodeId exponent) {
    return with(Op::multiply, x.mantissa, exp_beyond(exponent_of(x), exponent));
  }

  ScaledNode of_function(Op op, NodeId x) {
    if (op == Op::exp) return {exp_beyond(x, with(Op::frozen, x, x)), with(Op::frozen, x, x)};
    if (op == Op::expm1) {
      const NodeId exponent = with(Op::frozen, x, graph_.constant(0));
      const NodeId first = graph_.apply(Op::expm1, with(Op::subtract, x, exponent));
      return {with(Op::subtract, first, graph_.apply(Op::expm1, graph_.apply(Op::negate, exponent))),
              exponent};
    }
    const NodeId opposite = graph_.apply(Op::negate, x);
    const NodeId exponent = with(Op::frozen, x, opposite);
    const NodeId first = exp_beyond(x, exponent);
    const NodeId twice = with(Op::add, first, exp_beyond(opposite, exponent));
    const NodeId cosh = with(Op::multiply, twice, graph_.constant(0.5));
    return {op == Op::cosh ? cosh : with(Op::multiply, cosh, graph_.apply(Op::tanh, x)), exponent};
  }

  ScaledNode scaled(Op op, NodeId a, NodeId b, ScaledNode left, ScaledNode right) {
    if (is_exponential(op)) return of_function(op, a);
    if (!left.scaled() && !right.scaled()) return {};
    const NodeId first = exponent_of(left);
    const NodeId second = exponent_of(right);
    switch (op) {
      case Op::add:
      case Op::subtract: {
        const NodeId exponent = with(Op::frozen, first, second);
        const NodeId term = in_units(left, exponent);
        return {with(op, term, in_units(right, exponent)), exponent};
      }
      case Op::multiply: return {with(op, left.mantissa, right.mantissa), with(Op::add, first, second)};
      case Op::divide: return {with(op, left.mantissa, right.mantissa), with(Op::subtract, first, second)};
      case Op::negate: return {graph_.apply(op, left.mantissa), first};
      case Op::sqrt:
        return {graph_.apply(op, left.mantissa), with(Op::multiply, first, graph_.constant(0.5))};
      case Op::power:
        if (graph_[b].op != Op::constant) return {};
        return {with(op, left.mantissa, b), with(Op::multiply, first, b)};
      default: return {};
    }
  }

  Graph& graph_;
  std::vector<ScaledNode> scaled_;
};

}  // namespace

void use_sech(Graph& graph, std::span<NodeId> roots) {
  std::vector<NodeId> same;
  std::vector<NodeId> reciprocal(graph.size(), no_node);  // of the nodes that have a cosh as a factor
  std::vector<bool> exponential(graph.size());            // which scale_exponentials() must see over the cosh
  const auto reciprocal_of = [&](NodeId id) {
    return reciprocal[id] != no_node ? reciprocal[id] : graph.apply(Op::divide, graph.constant(1), same[id]);
  };
  rewrite(graph, roots, same, [&](NodeId id, const Node& node, NodeId a, NodeId b) {
    const bool left_grows = reciprocal[node.left] != no_node;
    const bool right_grows = b != no_node && reciprocal[node.right] != no_node;
    exponential[id] =
        is_exponential(node.op) || exponential[node.left] || (b != no_node && exponential[node.right]);
    if (node.op == Op::divide && right_grows && !exponential[node.left])
      return graph.apply(Op::multiply, a, reciprocal[node.right]);
    if (node.op == Op::power && left_grows && graph[b].op == Op::constant && graph[b].value < 0)
      return graph.apply(Op::power, reciprocal[node.left], graph.apply(Op::negate, b));
    if (node.op == Op::cosh) reciprocal[id] = graph.apply(Op::sech, a);
    if (node.op == Op::power && left_grows) reciprocal[id] = graph.apply(Op::power, reciprocal[node.left], b);
    if (node.op == Op::multiply && (left_grows || right_grows)) {
      const NodeId first = reciprocal_of(node.left);
      reciprocal[id] = graph.apply(Op::multiply, first, reciprocal_of(node.right));
    }
    return graph.apply(node.op, a, b);
  });
}

void scale_exponentials(Graph& graph, std::span<NodeId> roots) {
  // The scaled forms are made on the off chance, so they go into a copy, of which only what is needed
  // returns.
  Graph scratch = graph;
  std::vector<NodeId> same;
  ExponentScaler scaler(scratch);
  rewrite(scratch, roots, same, std::bind_front(&ExponentScaler::replace, &scaler));
  const auto known = static_cast<NodeId>(graph.size());
  std::vector<NodeId> copies(scratch.size());
  for (const NodeId id : scratch.needed_for(roots)) {
    const Node& node = scratch[id];
    copies[id] =
        id < known ? id
        : node.op == Op::constant
            ? graph.constant(node.value)
            : graph.apply(node.op, copies[node.left], node.right == no_node ? no_node : copies[node.right]);
  }
  for (NodeId& root : roots) root = copies[root];
}

// With z = 1 for n = 0, and else 0: x^n = (1 - z) x^(n + 2 z) + z.
void allow_zero_exponents(Graph& graph, std::span<NodeId> roots, const std::function<bool(NodeId)>& fixed) {
  std::vector<NodeId> same;
  rewrite(graph, roots, same, [&](NodeId /*id*/, const Node& node, NodeId a, NodeId b) {
    if (node.op != Op::power || fixed(node.left) || !fixed(node.right)) return graph.apply(node.op, a, b);
    if (graph[b].op == Op::constant)
      return graph[b].value == 0 ? graph.constant(1) : graph.apply(node.op, a, b);
    const NodeId zero = graph.apply(Op::power, graph.constant(0), graph.apply(Op::multiply, b, b));
    const NodeId power = graph.apply(Op::power, a, graph.apply(Op::add, b, graph.apply(Op::add, zero, zero)));
    return graph.apply(
        Op::add, graph.apply(Op::multiply, graph.apply(Op::subtract, graph.constant(1), zero), power), zero);
  });
}

}  // namespace tunescan::engine
