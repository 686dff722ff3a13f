// Expressions as a graph in which equal subexpressions are one node.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::engine {

using da::DoubleDouble;
using NodeId = int;
inline constexpr NodeId no_node = -1;

// The identity of a study holds these numbers, so new operations come last.
// clang-format off
enum class Op : std::uint8_t {
  constant, input,
  add, subtract, multiply, divide, power, atan2,
  negate, sqrt, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  sech, frozen, expm1, log1p, erf,
  sinc, exprel, cos_sqrt, sinc_sqrt  // in the order of da::Entire
};
// clang-format on

// Op::frozen is a constant near the larger of its operands where a series starts, or 0 if that is moderate.

// Such a node is a derivative of its function. Its right operand is a constant that says which.
inline bool is_entire(Op op) { return op >= Op::sinc; }

struct Node {
  Op op = Op::constant;
  NodeId left = no_node;
  NodeId right = no_node;
  DoubleDouble value;  // of a constant
  int slot = -1;       // of an input
  double shift = 0;    // what other roundings in folding a constant would have added to it
};

// Operands come before the nodes that use them, so every walk is a loop, however deep the expression.
class Graph {
 public:
  NodeId constant(DoubleDouble value);
  NodeId input(int slot);
  // An operation on constants gives a constant, which is not finite outside the operation's domain.
  NodeId apply(Op op, NodeId left, NodeId right = no_node);

  const Node& operator[](NodeId id) const { return nodes_[id]; }
  std::size_t size() const { return nodes_.size(); }
  bool is_constant(NodeId id, double value) const;
  // The nodes that `roots` need, themselves included, in an order in which they can be evaluated.
  std::vector<NodeId> needed_for(std::span<const NodeId> roots) const;

  // The same graph, had folding been exact. Gives the new number of each node in `numbers`.
  Graph without_shifts(std::vector<NodeId>& numbers) const;

 private:
  NodeId intern(const Node& node);

  std::vector<Node> nodes_;
  std::map<std::tuple<Op, NodeId, NodeId, std::uint64_t, std::uint64_t, int, double>, NodeId> known_;
};

}  // namespace tunescan::engine
