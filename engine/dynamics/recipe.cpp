#include "engine/dynamics/recipe.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "engine/dynamics/thresholds.hpp"
#include "engine/expression/derivative.hpp"

namespace tunescan::engine {
namespace {

using Rule = Recipe::Rule;
using Terms = Recipe::Terms;

// A longer sum gets a series of its own, or a chain of maps would take the square of its length.
constexpr std::size_t longest_open_sum = 12;

class RecipeMaker {
 public:
  RecipeMaker(const Model& model, int inputs, int order)
      : model_(model),
        inputs_(inputs),
        order_(order),
        recipe_{model.system.graph, inputs + static_cast<int>(model.system.knobs.size())} {}

  Recipe make(std::span<const NodeId> equations) && {
    add_nodes(equations);
    while (!open_.empty()) {
      const auto [product, node] = open_.back();
      open_.pop_back();
      add_nodes(std::array{node});
      recipe_.products[product].right = series_of(node);
    }
    for (const NodeId equation : equations) recipe_.equations.push_back(terms_.at(equation));
    std::vector<NodeId> factors = recipe_.exponents;
    const auto note = [&](const Terms& terms) {
      for (const Recipe::Term& term : terms) factors.push_back(term.factor);
    };
    for (const Recipe::Sum& sum : recipe_.sums) note(sum.terms);
    std::ranges::for_each(recipe_.equations, note);
    recipe_.factor_nodes = graph().needed_for(factors);
    return std::move(recipe_);
  }

 private:
  Graph& graph() { return recipe_.graph; }
  NodeId number(double value) { return graph().constant(value); }
  NodeId times(NodeId a, NodeId b) { return graph().apply(Op::multiply, a, b); }
  NodeId over(NodeId a, NodeId b) { return graph().apply(Op::divide, a, b); }
  NodeId minus(NodeId a) { return graph().apply(Op::negate, a); }
  bool moves(NodeId id) const { return id != no_node && !terms_.at(id).empty(); }

  void add_nodes(std::span<const NodeId> roots) {
    if (std::ranges::all_of(roots, [&](NodeId id) { return terms_.contains(id); })) return;
    // Slopes are a few nodes beyond known ones, so this recursion is shallow once the equations are in.
    if (!terms_.empty()) {
      for (const NodeId root : roots) {
        const Node node = graph()[root];
        for (const NodeId operand : {node.left, node.right}) {
          if (operand != no_node) add_nodes(std::array{operand});
        }
        add_node(root);
      }
      return;
    }
    for (const NodeId id : graph().needed_for(roots)) add_node(id);
  }

  void add_node(NodeId id) {
    if (terms_.contains(id)) return;
    Terms terms = terms_of(id);
    terms_.emplace(id, std::move(terms));
    if (terms_.at(id).size() > longest_open_sum) series_of(id);
  }

  // From here on, the node is this one series.
  int series_of(NodeId id) {
    Terms& terms = terms_.at(id);
    if (terms.size() != 1 || !graph().is_constant(terms[0].factor, 1)) {
      recipe_.sums.push_back({recipe_.series_count, terms});
      terms = {{recipe_.series_count++, number(1)}};
    }
    return terms[0].series;
  }

  // A factor is pulled out, so that x y and 2 x y are one product.
  Recipe::Term operand(NodeId id) {
    if (terms_.at(id).size() != 1) series_of(id);
    return terms_.at(id)[0];
  }

  void add(Terms& sum, Recipe::Term term) {
    const auto same = std::ranges::find(sum, term.series, &Recipe::Term::series);
    if (same == sum.end()) return sum.push_back(term);
    same->factor = graph().apply(Op::add, same->factor, term.factor);
  }

  void add(Terms& sum, NodeId id, NodeId factor) {
    for (const Recipe::Term& term : terms_.at(id)) add(sum, {term.series, times(factor, term.factor)});
  }

  int product(Rule rule, int left, int right) {
    const auto [known, fresh] = products_.try_emplace({rule, left, right}, recipe_.series_count);
    if (fresh) recipe_.products.push_back({recipe_.series_count++, rule, left, right});
    return known->second;
  }

  // With a right operand that may itself need this product. Only its lower degrees will be read.
  Recipe::Term product_with_later(Rule rule, NodeId left, NodeId later, NodeId factor) {
    const Recipe::Term a = operand(left);
    open_.emplace_back(recipe_.products.size(), later);
    recipe_.products.push_back({recipe_.series_count, rule, a.series, -1});
    return {recipe_.series_count++, times(factor, a.factor)};
  }

  Terms product_terms(NodeId left, NodeId right) {
    Terms sum;
    if (moves(left) && moves(right)) {
      const Recipe::Term a = operand(left);
      const Recipe::Term b = operand(right);
      const NodeId factor = times(a.factor, b.factor);
      const auto [first, second] = std::minmax(a.series, b.series);
      sum.push_back(first == second
                        ? Recipe::Term{product(Rule::half_square, first, first), times(number(2), factor)}
                        : Recipe::Term{product(Rule::product, first, second), factor});
    }
    add(sum, left, right);
    add(sum, right, left);
    return sum;
  }

  NodeId whole_power(NodeId base, int exponent) {
    if (exponent <= 1) return exponent == 1 ? base : number(1);
    const NodeId half = whole_power(base, exponent / 2);
    NodeId power = times(half, half);
    add_node(power);
    if (exponent % 2 == 1) add_node(power = times(power, base));
    return power;
  }

  // From a E(y) = b y E(a), for y = a^b and the Euler derivative E.
  Terms power_terms(NodeId y, NodeId a, NodeId b) {
    const Node exponent = graph()[b];
    if (exponent.op != Op::constant) {
      recipe_.exponents.push_back(b);
    } else if (exponent.value == floor(exponent.value) && exponent.value >= 0 &&
               exponent.value < threshold::largest_whole_power) {
      return exponent.value == 0 ? Terms() : terms_.at(whole_power(a, static_cast<int>(exponent.value.hi)));
    }
    Terms sum{product_with_later(Rule::chain, a, y, over(graph().apply(Op::add, b, number(1)), a))};
    sum.push_back(product_with_later(Rule::product, a, y, over(number(-1), a)));
    add(sum, a, over(times(b, y), a));
    return sum;
  }

  Terms function_terms(NodeId y, const Node& node) {
    Terms sum;
    for (const bool by_right : {false, true}) {
      const NodeId argument = by_right ? node.right : node.left;
      if (!moves(argument)) continue;
      const NodeId derivative = closed_slope(graph(), y, by_right);
      sum.push_back(product_with_later(Rule::chain, argument, derivative, number(1)));
      add(sum, argument, derivative);
    }
    return sum;
  }

  // No finite set of slopes holds these, so it is the Taylor series in the change of the argument.
  Terms entire_terms(NodeId y, NodeId argument) {
    // With its factor in it, or in small units the powers of both would leave the range of doubles.
    const int change = series_of(argument);
    Terms sum;
    NodeId weight = number(1);
    int power = change;
    for (int k = 1; k <= order_; ++k) {
      y = slope(graph(), y, false);
      weight = over(weight, number(k));
      if (k > 1) power = product(Rule::product, change, power);
      sum.push_back({power, times(weight, y)});
    }
    return sum;
  }

  // The node less its value at the fixed point.
  Terms terms_of(NodeId y) {
    const Node node = graph()[y];
    if (node.op == Op::input) {
      const int knob = model_.knob_of(node.slot);
      if (knob >= 0) return {{inputs_ + knob, number(1)}};
      if (node.slot == model_.system.time_slot()) return {{inputs_ - 1, number(1)}};
      return node.slot < model_.system.variables.size() ? Terms{{node.slot, number(1)}} : Terms();
    }
    const NodeId a = node.left;
    const NodeId b = node.right;
    Terms sum;
    if (!moves(a) && !moves(b)) return sum;
    switch (node.op) {
      case Op::add:
      case Op::subtract:
        sum = terms_.at(a);
        add(sum, b, number(node.op == Op::add ? 1 : -1));
        return sum;
      case Op::frozen: return sum;
      case Op::negate: add(sum, a, number(-1)); return sum;
      case Op::multiply: return product_terms(a, b);
      case Op::divide:  // from b y = a
        if (moves(b)) {
          sum.push_back(product_with_later(Rule::product, b, y, over(number(-1), b)));
          add(sum, b, minus(over(y, b)));
        }
        add(sum, a, over(number(1), b));
        return sum;
      case Op::sqrt:  // from y^2 = a
        open_.emplace_back(recipe_.products.size(), y);
        recipe_.products.push_back({recipe_.series_count, Rule::half_square, -1, -1});
        sum.push_back({recipe_.series_count++, over(number(-1), y)});
        add(sum, a, over(number(0.5), y));
        return sum;
      case Op::power: return moves(b) ? function_terms(y, node) : power_terms(y, a, b);
      default: return is_entire(node.op) ? entire_terms(y, a) : function_terms(y, node);
    }
  }

  const Model& model_;
  int inputs_;
  int order_;
  Recipe recipe_;
  std::map<NodeId, Terms> terms_;
  std::map<std::tuple<Rule, int, int>, int> products_;
  std::vector<std::pair<std::size_t, NodeId>> open_;  // products that still lack their right operand
};

}  // namespace

double Recipe::cost() const {
  return 2.0 * static_cast<double>(products.size()) -
         static_cast<double>(std::ranges::count(products, Rule::half_square, &Product::rule));
}

Recipe make_recipe(const Model& model, std::span<const NodeId> equations, int inputs, int order) {
  return RecipeMaker(model, inputs, order).make(equations);
}

}  // namespace tunescan::engine
