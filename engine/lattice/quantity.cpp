#include "engine/lattice/quantity.hpp"

#include "engine/expression/operations.hpp"

namespace tunescan::engine::lattice {

Quantity apply(Op op, const Quantity& a, const Quantity& b) {
  if (a.is_constant() && b.is_constant()) return operate(op, a.constant, b.constant);
  if ((op == Op::multiply && b.is_zero()) || ((op == Op::multiply || op == Op::divide) && a.is_zero()))
    return {};
  if (op == Op::subtract && a.node == b.node) return {};
  Graph& graph = a.is_constant() ? *b.graph : *a.graph;
  const auto node = [&](const Quantity& q) { return q.is_constant() ? graph.constant(q.constant) : q.node; };
  const NodeId left = node(a);
  return {graph, graph.apply(op, left, op >= Op::negate ? no_node : node(b))};
}

// Halvings bring the angle to where a short Taylor series has 32 digits, for sizes up to 2 pi.
Quantity sinc(const Quantity& a) {
  if (a.is_constant()) return a.is_zero() ? Quantity(1.0) : sin(a) / a;
  constexpr int halvings = 4;
  constexpr int terms = 12;
  Quantity angle = a;
  Quantity cosines = 1.0;
  for (int i = 0; i < halvings; ++i) {
    angle = angle * 0.5;
    cosines = cosines * cos(angle);
  }
  Quantity sum = 1.0;
  for (int k = terms; k > 0; --k) sum = 1.0 - sum * angle * angle / (2.0 * k * (2 * k + 1));
  return sum * cosines;
}

DoubleDouble snapped_length(DoubleDouble length) {
  constexpr double grid = 0x1p-84;  // 5e-26 m: a hundred roundings of a position in the largest ring
  return floor(length * (1 / grid) + 0.5) * grid;
}

}  // namespace tunescan::engine::lattice
