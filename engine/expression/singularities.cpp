#include "engine/expression/singularities.hpp"

#include <array>
#include <bitset>
#include <string_view>

namespace tunescan::engine {
namespace {

enum Formula : std::uint8_t {
  root_cosine,
  root_sine,
  exp_less_one,
  sine,
  hyperbolic_sine,
  one_less_cosine,
  log_of_one_plus,
  formula_count
};
using Formulas = std::bitset<formula_count>;

constexpr std::array<std::string_view, formula_count> advice{
    "cos(sqrt(u)) has no series at u <= 0: write cos_sqrt(u), and cos_sqrt(-u) for cosh(sqrt(u)).",
    "sin(sqrt(u))/sqrt(u) has no series at u <= 0: write sinc_sqrt(u), and u*sinc_sqrt(u) for "
    "sqrt(u)*sin(sqrt(u)).",
    "(exp(u) - 1)/u is 0/0 at u = 0: write exprel(u), so x/2*exprel(-x^2/2) for (1 - exp(-x^2/2))/x.",
    "sin(u)/u is 0/0 at u = 0: write sinc(u).",
    "sinh(u)/u is 0/0 at u = 0: write sinc_sqrt(-u^2).",
    "(1 - cos(u))/u^2 is 0/0 at u = 0: write sinc(u/2)^2/2.",
    "log(1 + u)/u is 0/0 at u = 0: write 1/exprel(log1p(u))."};

bool is_root(const Graph& graph, NodeId id) {
  return graph[id].op == Op::sqrt || (graph[id].op == Op::power && graph.is_constant(graph[id].right, 0.5));
}

// Whether it is a sum or difference of a constant and this function.
bool is_shifted(const Graph& graph, const Node& node, Op function) {
  if (node.op != Op::add && node.op != Op::subtract) return false;
  const Op left = graph[node.left].op;
  const Op right = graph[node.right].op;
  return (left == function && right == Op::constant) || (left == Op::constant && right == function);
}

// The factors of a node that vanish with their argument. `known` has those of the nodes before it.
Formulas vanishing_factors(const Graph& graph, const Node& node, const std::vector<Formulas>& known) {
  if (node.op == Op::multiply) return known[node.left] | known[node.right];
  if (node.op == Op::negate || node.op == Op::power || node.op == Op::divide) return known[node.left];
  Formulas found;
  found[exp_less_one] = node.op == Op::expm1 || is_shifted(graph, node, Op::exp);
  found[sine] = node.op == Op::sin && !is_root(graph, node.left);
  found[hyperbolic_sine] = node.op == Op::sinh && !is_root(graph, node.left);
  found[one_less_cosine] = is_shifted(graph, node, Op::cos);
  found[log_of_one_plus] = node.op == Op::log1p || (node.op == Op::log && graph[node.left].op == Op::add);
  return found;
}

}  // namespace

std::vector<std::string> advice_on_singularities(const Graph& graph, std::span<const NodeId> nodes) {
  Formulas found;
  std::vector<Formulas> factors(graph.size());
  for (const NodeId id : nodes) {
    const Node& node = graph[id];
    if (node.left == no_node) continue;
    factors[id] = vanishing_factors(graph, node, factors);
    if (node.op == Op::divide && graph[node.right].op != Op::constant) {
      found |= factors[node.left];
      if (graph[node.left].op != Op::constant) found |= factors[node.right];
    }
    if (!is_root(graph, node.left)) continue;
    if (node.op == Op::cos || node.op == Op::cosh) found.set(root_cosine);
    if (node.op == Op::sin || node.op == Op::sinh) found.set(root_sine);
  }
  std::vector<std::string> sentences;
  for (int formula = 0; formula < formula_count; ++formula) {
    if (found[formula]) sentences.emplace_back(advice[formula]);
  }
  return sentences;
}

}  // namespace tunescan::engine
