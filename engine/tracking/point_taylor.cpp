#include "engine/tracking/point_taylor.hpp"

#include <algorithm>
#include <cmath>

#include "engine/expression/derivative.hpp"
#include "engine/expression/operations.hpp"

namespace tunescan::engine {
namespace {

constexpr int last_term = threshold::point_taylor_order;

// By squaring. Unlike the recurrence for a real power, this holds where the base passes through zero.
NodeId whole_power(Graph& graph, NodeId base, int exponent) {
  NodeId product = graph.constant(1);
  for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
    if (rest % 2 == 1) product = graph.apply(Op::multiply, product, base);
    if (rest > 1) base = graph.apply(Op::multiply, base, base);
  }
  return exponent < 0 ? graph.apply(Op::divide, graph.constant(1), product) : product;
}

NodeId point_power(Graph& graph, NodeId base, NodeId exponent) {
  const Node node = graph[exponent];
  if (node.op != Op::constant)
    return graph.apply(Op::exp, graph.apply(Op::multiply, exponent, graph.apply(Op::log, base)));
  const double value = node.value.hi;
  return value == std::floor(value) && std::abs(value) < threshold::largest_multiplied_power
             ? whole_power(graph, base, static_cast<int>(value))
             : graph.apply(Op::power, base, exponent);
}

// The sum of item(j) from `first` to `last`, in two chains so that neither waits for the other.
template <int first, int last, class Item>
double sum_over(const Item& item) {
  double even = 0;
  double odd = 0;
  int j = first;
#pragma GCC unroll 16
  for (; j < last; j += 2) {
    even += item(j);
    odd += item(j + 1);
  }
  return j == last ? even + odd + item(j) : even + odd;
}

// Term k of the square of a series, without its terms below `first`.
template <int first, int k, class Terms>
double square_term(const Terms& x) {
  return 2 * sum_over<first, (k - 1) / 2>([&](int j) { return x[j] * x[k - j]; }) +
         (k % 2 == 0 ? x[k / 2] * x[k / 2] : 0);
}

}  // namespace

PointTaylor::PointTaylor(const Cases& cases) {
  const Model& model = cases.model();
  const int variables = static_cast<int>(model.system.variables.size());
  Graph graph;  // the field alone, with its parameters folded in
  for (int slot = 0; slot <= variables; ++slot) graph.input(slot);
  std::vector<NodeId> copies(model.system.graph.size(), no_node);
  for (const NodeId id : model.system.graph.needed_for(model.equations)) {
    const Node& node = model.system.graph[id];
    if (model.dependence[id] != Dependence::state) {
      copies[id] = graph.constant(cases.value(id).front());
    } else if (node.op == Op::input) {
      copies[id] = std::min(node.slot, variables);
    } else if (node.op == Op::power) {
      copies[id] = point_power(graph, copies[node.left], copies[node.right]);
      const Node exponent = graph[copies[node.right]];
      if (exponent.op == Op::constant && exponent.value.hi > threshold::steep_exponent)
        watched_.push_back({copies[node.left], exponent.value.hi});
    } else {
      copies[id] =
          graph.apply(node.op, copies[node.left], node.right == no_node ? no_node : copies[node.right]);
    }
  }
  for (const NodeId equation : model.equations) rates_.push_back(copies[equation]);

  for (NodeId id = 0; id < graph.size(); ++id) {  // slopes make it grow, until each has its own
    const Node node = graph[id];
    if (node.left == no_node) continue;
    program_.push_back(instruction_for(graph, id));
    if (node.op == Op::exp || node.op == Op::tanh || node.op == Op::sinh || node.op == Op::cosh ||
        node.op == Op::sech || (node.op == Op::exprel && graph.is_constant(node.right, 0)))
      watched_.push_back({node.left, 0});
  }
  terms_.resize(graph.size());
  for (NodeId id = 0; id < graph.size(); ++id) terms_[id][0] = graph[id].value.hi;
  orbit_.resize(variables);
}

PointTaylor::Instruction PointTaylor::instruction_for(Graph& graph, NodeId id) {
  const Node node = graph[id];
  const auto moves = [&](NodeId operand) { return operand != no_node && graph[operand].op != Op::constant; };
  Instruction made{Rule::function,    node.op, id, node.left, node.right == no_node ? node.left : node.right,
                   {no_node, no_node}};
  switch (node.op) {
    case Op::add: made.rule = Rule::add; break;
    case Op::subtract: made.rule = Rule::subtract; break;
    case Op::negate: made.rule = Rule::negate; break;
    case Op::divide: made.rule = Rule::divide; break;
    case Op::sqrt: made.rule = Rule::root; break;
    case Op::power: made.rule = Rule::power; break;
    case Op::multiply:
      if (!moves(made.left)) std::swap(made.left, made.right);
      made.rule = !moves(made.right) ? Rule::scale : made.left == made.right ? Rule::square : Rule::multiply;
      break;
    default:
      // Each slope of these is a new function, but no term of the orbit feels the later ones.
      if (is_entire(node.op) && graph[node.right].value > last_term) break;
      if (moves(node.left)) made.slopes[0] = engine::slope(graph, id, false);
      if (moves(node.right)) made.slopes[1] = engine::slope(graph, id, true);
  }
  return made;
}

void PointTaylor::start_at(const Coordinates& state, double time) {
  for (std::size_t c = 0; c < state.size(); ++c) terms_[c][0] = state[c];
  terms_[state.size()][0] = time;
  for (const Instruction& each : program_)
    terms_[each.out][0] = operate(each.op, terms_[each.left][0], terms_[each.right][0]);
}

// Term k of a node needs its operands through k, and itself and its slopes below k.
template <int k>
double PointTaylor::term(const Instruction& instruction) const {
  const Terms& a = terms_[instruction.left];
  const Terms& b = terms_[instruction.right];
  const Terms& y = terms_[instruction.out];
  switch (instruction.rule) {
    case Rule::add: return a[k] + b[k];
    case Rule::subtract: return a[k] - b[k];
    case Rule::negate: return -a[k];
    case Rule::scale: return a[k] * b[0];
    case Rule::multiply: return sum_over<0, k>([&](int j) { return a[j] * b[k - j]; });
    case Rule::square: return square_term<0, k>(a);
    case Rule::divide: return (a[k] - sum_over<1, k>([&](int j) { return b[j] * y[k - j]; })) / b[0];
    case Rule::root: return (a[k] - square_term<1, k>(y)) / (2 * y[0]);
    case Rule::power:
      return sum_over<1, k>([&](int j) { return (b[0] * j - (k - j)) * a[j] * y[k - j]; }) / (k * a[0]);
    case Rule::function: break;
  }
  double sum = 0;
  for (const int side : {0, 1}) {
    if (instruction.slopes[side] == no_node) continue;
    const Terms& x = side == 0 ? a : b;
    const Terms& by_x = terms_[instruction.slopes[side]];
    sum += sum_over<1, k>([&](int j) { return j * x[j] * by_x[k - j]; });
  }
  return sum / k;
}

// With k known to the compiler, every sum is unrolled.
template <int k>
void PointTaylor::expand_from(double unit) {
  for (std::size_t c = 0; c < orbit_.size(); ++c) terms_[c][k] = terms_[rates_[c]][k - 1] * (unit / k);
  if constexpr (k < last_term) {
    for (const Instruction& each : program_) terms_[each.out][k] = term<k>(each);
    expand_from<k + 1>(unit);
  }
}

void PointTaylor::expand(double unit) {
  terms_[orbit_.size()][1] = unit;
  expand_from<1>(unit);
  std::copy_n(terms_.begin(), orbit_.size(), orbit_.begin());
}

double PointTaylor::reach(const Coordinates& tolerances) const {
  double length = threshold::most_step_change;
  for (const int k : {last_term - 1, last_term}) {  // a symmetry can make either vanish
    double excess = 0;
    for (std::size_t c = 0; c < orbit_.size(); ++c) {
      if (!std::isfinite(orbit_[c][k])) return da::not_a_number;
      excess = std::max(excess, std::abs(orbit_[c][k]) / tolerances[c]);
    }
    length = std::min(length, std::pow(excess, -1.0 / k));
  }
  for (const auto& [argument, exponent] : watched_) {
    const Terms& x = terms_[argument];
    // An exponent goes half of the way to where it matters. A base stays nearly straight, since its power has
    // a pulse where it bends.
    const auto is_safe = [&, exponent = exponent] {
      double bend = 0;
      for (int k = last_term - 1; k > 1; --k) bend = (bend + std::abs(x[k])) * length;
      bend *= length;
      const double start = std::abs(x[0]);
      const double straight = std::abs(x[1]) * length;
      return exponent == 0 ? straight + bend <= std::max(threshold::point_exponent_change, start / 2)
                           : exponent * bend <= threshold::point_exponent_change * (start + straight);
    };
    for (int cut = 0; !is_safe(); ++cut) {
      if (cut == threshold::most_rejections) return da::not_a_number;
      length *= threshold::pulse_shrinking;
    }
  }
  return length;
}

double PointTaylor::value(int variable, double time) const {
  double sum = 0;
  for (int k = last_term; k >= 0; --k) sum = sum * time + orbit_[variable][k];
  return sum;
}

double PointTaylor::slope(int variable, double time) const {
  double sum = 0;
  for (int k = last_term; k > 0; --k) sum = sum * time + k * orbit_[variable][k];
  return sum;
}

}  // namespace tunescan::engine
