#include "engine/dynamics/step_guard.hpp"

#include <algorithm>

#include "engine/dynamics/thresholds.hpp"

namespace tunescan::engine {
namespace {

// One node along the orbit itself, as the absolute values of its Taylor terms.
class Course {
 public:
  Course(const Map& terms, int lane) : start_(terms.front().at(0, lane).hi) {
    for (const Series& term : terms) sizes_.push_back(magnitude(term.at(0, lane)));
  }

  double start() const { return start_; }
  // A bound on its change within a step, from the terms from `first` on.
  double change(double length, std::size_t first = 1) const {
    double sum = 0;
    for (std::size_t k = sizes_.size(); k-- > 1;) sum = (sum + (k >= first ? sizes_[k] : 0)) * length;
    return sum;
  }
  double length_within(double allowed, double length) const {
    for (int i = 0; i < threshold::most_shrinkings && change(length) > allowed; ++i)
      length *= threshold::step_shrinking;
    return length;
  }
  // How large it gets, as far as its series holds.
  double size(double length) const {
    const auto bound = [&] { return std::abs(start_) + change(length); };
    for (int i = 0; i < threshold::most_shrinkings &&
                    change(length, sizes_.size() - threshold::tail_terms) > threshold::settled_tail * bound();
         ++i)
      length *= threshold::step_shrinking;
    return bound();
  }

 private:
  double start_;
  std::vector<double> sizes_;
};

double allowed_change(Op op, const Course& argument, double exponent, double length) {
  const double distance = std::abs(argument.start());
  if (op == Op::exp || op == Op::exprel) return std::max(threshold::exponent_change, -argument.start() / 2);
  if (op == Op::tanh || op == Op::sech) return std::max(threshold::tanh_change, distance / 2);
  const bool polynomial = op == Op::power && exponent >= 0 && exponent == std::floor(exponent);
  if (!polynomial) return threshold::share_of_way_to_pole * distance;  // short of the singular point at zero
  return exponent <= threshold::gentle_exponent
             ? da::infinity
             : argument.size(length) * threshold::exponent_change / exponent;
}

// b a^b / a needs no guard beside that of a^b, which knows whether the exponent is whole.
bool is_slope_of_power(const Model& model, NodeId id) {
  const Graph& graph = model.system.graph;
  if (graph[id].op != Op::divide || graph[graph[id].left].op != Op::multiply) return false;
  const NodeId power = graph[graph[id].left].right;
  return graph[power].op == Op::power && model.slopes[power][0] == id;
}

}  // namespace

double guarded_length(const Model& model, const NodeTerms& nodes, int lane, double longest) {
  double length = longest;
  constexpr std::array guarded{Op::exp, Op::exprel, Op::tanh,  Op::sech,
                               Op::log, Op::sqrt,   Op::power, Op::divide};
  for (const NodeId id : model.taylor_nodes) {
    const Node& node = model.system.graph[id];
    if (std::ranges::count(guarded, node.op) == 0 || is_slope_of_power(model, id)) continue;
    if (node.op == Op::power && model.dependence[node.right] == Dependence::state) {
      const double scale = std::abs(std::log(magnitude(nodes[node.left].front().at(0, lane))));
      const Course exponent(nodes[node.right], lane);
      length = exponent.length_within(
          std::max(threshold::exponent_change / scale, std::abs(exponent.start()) / 2), length);
    }
    const NodeId operand = node.op == Op::divide ? node.right : node.left;
    if (model.dependence[operand] != Dependence::state) continue;
    const Course argument(nodes[operand], lane);
    const double exponent = node.op == Op::power ? nodes[node.right].front().at(0, lane).hi : 0;
    length = argument.length_within(allowed_change(node.op, argument, exponent, longest), length);
  }
  return length;
}

}  // namespace tunescan::engine
