// Every node of the expressions gets its next Taylor term from the earlier terms of its operands.
#include "engine/dynamics/taylor.hpp"

#include <map>

#include "engine/dynamics/thresholds.hpp"
#include "engine/expression/operations.hpp"
#include "kernels/functions.hpp"
#include "kernels/special_functions.hpp"

namespace tunescan::engine {
namespace {

class Recurrences {
 public:
  Recurrences(const Evaluator& evaluate, const Map& state)
      : model_(evaluate.model()),
        zero_(evaluate.algebra),
        terms_(model_.system.graph.size()),
        derivatives_(terms_.size()) {
    Map values = evaluate(model_.taylor_nodes, state);
    for (std::size_t i = 0; i < values.size(); ++i)
      terms_[model_.taylor_nodes[i]].push_back(std::move(values[i]));
  }

  const Series& term(NodeId id, int k) const { return k < terms_[id].size() ? terms_[id][k] : zero_; }
  NodeTerms terms() && { return std::move(terms_); }

  // Needs term k of the solution, and all terms below k of the nodes.
  void extend(const TaylorTerms& solution, int k) {
    for (const NodeId id : model_.taylor_nodes) {
      if (model_.dependence[id] != Dependence::state) continue;
      const Node& node = model_.system.graph[id];
      terms_[id].push_back(node.op == Op::input
                               ? solution[std::min<std::size_t>(node.slot, solution.size() - 1)][k]
                               : next_term(id, node, k));
    }
  }

 private:
  Series next_term(NodeId id, const Node& node, int k) {
    switch (node.op) {
      case Op::add: return term(node.left, k) + term(node.right, k);
      case Op::subtract: return term(node.left, k) - term(node.right, k);
      case Op::negate: return -term(node.left, k);
      case Op::multiply: return convolution(terms_[node.left], terms_[node.right], k);
      case Op::divide:
        if (k == 1) reciprocals_.emplace(id, Series(zero_.algebra(), DoubleDouble(1)) / term(node.right, 0));
        return (term(node.left, k) - convolution(terms_[node.right], terms_[id], k)) * reciprocals_.at(id);
      case Op::power: return with_whole_powers(node, k, chain_rule(id, node, k));
      default: return is_entire(node.op) ? chain_of_derivatives(id, node, k) : chain_rule(id, node, k);
    }
  }

  // From y' = slope * a': k y_k is the sum of j a_j slope_(k-j).
  Series chain_rule(NodeId id, const Node& node, int k) {
    Series sum(zero_);
    for (const int side : {0, 1}) {
      const NodeId slope = model_.slopes[id][side];
      if (slope == no_node) continue;
      sum += convolution(rate_terms(side == 0 ? node.left : node.right, k), terms_[slope], k - 1);
    }
    sum *= DoubleDouble(1) / k;
    return sum;
  }

  // The slope of a scanned power divides by its base, which may be zero in a lane whose exponent is whole.
  Series with_whole_powers(const Node& node, int k, Series term_by_slope) {
    if (model_.system.graph[node.right].op == Op::constant ||
        model_.dependence[node.right] != Dependence::parameters ||
        model_.dependence[node.left] != Dependence::state)
      return term_by_slope;
    std::map<int, LaneMask> lanes;
    for (int lane = 0; lane < zero_.algebra().lanes(); ++lane) {
      const DoubleDouble exponent = term(node.right, 0).at(0, lane);
      if (exponent >= 0 && exponent < threshold::largest_whole_power && exponent == floor(exponent))
        lanes[static_cast<int>(exponent.hi)].set(lane);
    }
    for (const auto& [exponent, mask] : lanes)
      assign_lanes<DoubleDouble>(term_by_slope,
                                 exponent == 0 ? zero_ : whole_power(node.left, exponent, k)[k], mask);
    return term_by_slope;
  }

  // Its terms through k.
  const Map& whole_power(NodeId base, int exponent, int k) {
    if (exponent == 1) return terms_[base];
    const Map& left = whole_power(base, exponent % 2 == 0 ? exponent / 2 : exponent - 1, k);
    Map& power = whole_powers_[{base, exponent}];
    while (power.size() <= k)
      power.push_back(
          convolution(left, exponent % 2 == 0 ? left : terms_[base], static_cast<int>(power.size())));
    return power;
  }

  // The chain rule where each slope is a new function. Term k needs k - j terms of the j-th one.
  Series chain_of_derivatives(NodeId id, const Node& node, int k) {
    const Map& rate = rate_terms(node.left, k);
    std::vector<Map>& slopes = higher_slopes_[id];
    slopes.push_back({nth_derivative(entire_function(node.op), term(node.left, 0),
                                     whole_number(term(node.right, 0)) + k)});
    const auto next_of = [&](int j) {
      return convolution(rate, slopes[j], k - j - 1) * (DoubleDouble(1) / (k - j));
    };
    for (int j = k - 1; j > 0; --j) slopes[j - 1].push_back(next_of(j));
    return next_of(0);
  }

  // The first k terms of a node's derivative by time.
  const Map& rate_terms(NodeId id, int k) {
    Map& rate = derivatives_[id];
    if (rate.size() < k) rate.push_back(term(id, k) * DoubleDouble(k));
    return rate;
  }

  // The sum of a_j b_(k-j) over the terms that exist so far.
  Series convolution(const Map& a, const Map& b, int k) {
    products_.clear();
    for (int j = std::max(0, k + 1 - static_cast<int>(b.size())); j <= k && j < a.size(); ++j) {
      products_.push_back({a[j], b[k - j]});
    }
    Series sum(zero_);
    sum.add_products(products_);
    return sum;
  }

  const Model& model_;
  Series zero_;
  std::vector<Map> terms_;
  std::vector<Map> derivatives_;  // the terms of the derivative by time, for operands of functions
  std::map<NodeId, Series> reciprocals_;
  std::map<std::pair<NodeId, int>, Map> whole_powers_;
  std::map<NodeId, std::vector<Map>> higher_slopes_;  // the terms of the first derivative, the second, ...
  std::vector<da::Product<DoubleDouble>> products_;
};

}  // namespace

TaylorTerms taylor_terms(const Evaluator& evaluate, const Map& state, const Lanes<DoubleDouble>& unit,
                         int order, NodeTerms* node_terms) {
  Recurrences nodes(evaluate, state);
  TaylorTerms solution;
  for (const Series& component : state) solution.push_back({component});
  for (int k = 1; k <= order; ++k) {
    Lanes<DoubleDouble> factor;
    for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) factor[lane] = unit[lane] / k;
    for (std::size_t c = 0; c < state.size(); ++c) {
      solution[c].push_back(nodes.term(evaluate.model().rates[c], k - 1) * factor);
    }
    if (k < order) nodes.extend(solution, k);
  }
  if (node_terms != nullptr) *node_terms = std::move(nodes).terms();
  return solution;
}

}  // namespace tunescan::engine
