#include "engine/expression/derivative.hpp"

#include <stdexcept>

namespace tunescan::engine {
namespace {

// A node with operators, so that the rules read as formulas. no_node stands for a derivative that is zero.
struct Symbol {
  Graph* graph;
  NodeId id;

  bool zero() const { return id == no_node; }
  Symbol of(Op op) const { return {graph, graph->apply(op, id)}; }
  Symbol with(Op op, Symbol right) const { return {graph, graph->apply(op, id, right.id)}; }
  Symbol operator-() const { return zero() ? *this : of(Op::negate); }
  Symbol operator+(Symbol b) const { return zero() ? b : b.zero() ? *this : with(Op::add, b); }
  Symbol operator-(Symbol b) const { return zero() ? -b : b.zero() ? *this : with(Op::subtract, b); }
  Symbol operator*(Symbol b) const { return zero() ? *this : b.zero() ? b : with(Op::multiply, b); }
  Symbol operator/(Symbol b) const { return zero() ? *this : with(Op::divide, b); }
};

Symbol chain_rule(Symbol y, Symbol da, Symbol db) {
  Graph& graph = *y.graph;
  const Node node = graph[y.id];
  const Symbol a{&graph, node.left};
  const Symbol b{&graph, node.right};
  const auto through = [&](Symbol change, bool by_right) {
    return change.zero() ? change : Symbol{&graph, slope(graph, y.id, by_right)} * change;
  };
  switch (node.op) {
    case Op::add: return da + db;
    case Op::subtract: return da - db;
    case Op::negate: return -da;
    case Op::multiply: {
      const Symbol first = da * b;  // named, as the order of the nodes must not be the compiler's choice
      return first + a * db;
    }
    case Op::divide: return (da - y * db) / b;
    default: {
      const Symbol first = through(da, false);
      return first + through(db, true);
    }
  }
}

// `weight` times the derivative of y by one of its operands.
Symbol passed_back(Symbol y, Symbol weight, bool by_right) {
  const Node node = (*y.graph)[y.id];
  const Symbol a{y.graph, node.left};
  const Symbol b{y.graph, node.right};
  switch (node.op) {
    case Op::add: return weight;
    case Op::subtract: return by_right ? -weight : weight;
    case Op::negate: return -weight;
    case Op::multiply: return weight * (by_right ? a : b);
    case Op::divide: return by_right ? -(weight / b * y) : weight / b;
    default: return weight * Symbol{y.graph, slope(*y.graph, y.id, by_right)};
  }
}

}  // namespace

NodeId slope(Graph& graph, NodeId id, bool by_right) {
  const Node node = graph[id];
  const Symbol y{&graph, id};
  const Symbol a{&graph, node.left};
  const Symbol b{&graph, node.right};
  const Symbol one{&graph, graph.constant(1)};
  switch (node.op) {
    case Op::power: return (by_right ? y * a.of(Op::log) : b * a.with(Op::power, b - one)).id;
    case Op::atan2: return ((by_right ? -a : b) / (a * a + b * b)).id;
    case Op::sqrt: return (one / (y + y)).id;
    case Op::exp: return id;
    case Op::log: return (one / a).id;
    case Op::sin: return a.of(Op::cos).id;
    case Op::cos: return (-a.of(Op::sin)).id;
    case Op::tan: return (one + y * y).id;
    case Op::asin: return (one / ((one - a) * (one + a)).of(Op::sqrt)).id;
    case Op::acos: return (-one / ((one - a) * (one + a)).of(Op::sqrt)).id;
    case Op::atan: return (one / (one + a * a)).id;
    case Op::sinh: return a.of(Op::cosh).id;
    case Op::cosh: return a.of(Op::sinh).id;
    case Op::tanh: return (a.of(Op::sech) * a.of(Op::sech)).id;  // 1 - y^2 would cancel
    case Op::frozen: return no_node;
    case Op::sech: return (-(y * a.of(Op::tanh))).id;
    case Op::asinh: return (one / (one + a * a).of(Op::sqrt)).id;
    case Op::acosh: return (one / ((a - one) * (a + one)).of(Op::sqrt)).id;
    case Op::atanh: return (one / ((one - a) * (one + a))).id;
    case Op::expm1: return a.of(Op::exp).id;
    case Op::log1p: return (one / (one + a)).id;
    case Op::erf: {
      const Symbol bell = (-(a * a)).of(Op::exp);
      return (bell * Symbol{&graph, graph.constant(2 / sqrt(da::pi))}).id;
    }
    case Op::sinc:
    case Op::exprel:
    case Op::cos_sqrt:
    case Op::sinc_sqrt: return a.with(node.op, b + one).id;
    default: throw std::logic_error("arithmetic has rules of its own, and no slope");
  }
}

// The slope b a^(b-1) has a slope of its own, and so on. That only ends for a whole b; others use b y / a.
NodeId closed_slope(Graph& graph, NodeId id, bool by_right) {
  constexpr int longest_chain_of_slopes = 256;
  const Node node = graph[id];
  if (node.op != Op::power || by_right) return slope(graph, id, by_right);
  const Node exponent = graph[node.right];
  if (exponent.op == Op::constant && exponent.value == floor(exponent.value)) {
    if (exponent.value == 0) return graph.constant(0);
    if (exponent.value > 0 && exponent.value < longest_chain_of_slopes) return slope(graph, id, false);
  }
  return graph.apply(Op::divide, graph.apply(Op::multiply, node.right, id), node.left);
}

std::vector<NodeId> tangents(Graph& graph, std::span<const NodeId> roots, std::span<const NodeId> changes) {
  std::vector<NodeId> derivatives(graph.size(), no_node);
  const auto derivative = [&](NodeId id) {
    return Symbol{&graph, id == no_node ? no_node : derivatives[id]};
  };
  for (const NodeId id : graph.needed_for(roots)) {
    const Node node = graph[id];
    if (node.op == Op::input && node.slot < changes.size()) derivatives[id] = changes[node.slot];
    if (node.left == no_node) continue;
    derivatives[id] = chain_rule({&graph, id}, derivative(node.left), derivative(node.right)).id;
  }
  std::vector<NodeId> results;
  for (const NodeId root : roots)
    results.push_back(derivatives[root] == no_node ? graph.constant(0) : derivatives[root]);
  return results;
}

std::vector<NodeId> gradient(Graph& graph, NodeId root, int count) {
  const std::vector<NodeId> order = graph.needed_for(std::span(&root, 1));
  std::vector<bool> moves(graph.size());
  for (const NodeId id : order) {
    const Node& node = graph[id];
    moves[id] = node.op == Op::input ? node.slot < count
                                     : node.left != no_node &&
                                           (moves[node.left] || (node.right != no_node && moves[node.right]));
  }
  std::vector<Symbol> weights(graph.size(), {&graph, no_node});  // the derivative of the root by each node
  std::vector<NodeId> slopes(count, graph.constant(0));
  weights[root].id = graph.constant(1);
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot read libstdc++'s views
  for (auto id = order.rbegin(); id != order.rend(); ++id) {
    const Node node = graph[*id];
    if (!moves[*id]) continue;
    if (node.op == Op::input) slopes[node.slot] = weights[*id].id;
    for (const bool by_right : {false, true}) {
      const NodeId operand = by_right ? node.right : node.left;
      if (operand != no_node && moves[operand])
        weights[operand] = weights[operand] + passed_back({&graph, *id}, weights[*id], by_right);
    }
  }
  return slopes;
}

}  // namespace tunescan::engine
