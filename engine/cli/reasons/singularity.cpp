#include "engine/cli/reasons/singularity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/config/system_settings.hpp"
#include "engine/expression/operations.hpp"
#include "engine/tracking/runge_kutta.hpp"

namespace tunescan::engine {
namespace {

// Of one period. An argument that touches its singularity then comes within `touching` of its range.
constexpr int orbit_samples = 4096;
constexpr double touching = 1e-3;

// Every node that the user wrote, at one point.
class NodeValues {
 public:
  NodeValues(const Cases& cases, const NodeNames& names)
      : cases_(cases),
        system_(cases.model().system),
        names_(names),
        nodes_(used_nodes(system_)),
        values_(system_.graph.size()) {}

  const std::vector<NodeId>& nodes() const { return nodes_; }
  bool moves(NodeId id) const { return cases_.model().dependence[id] == Dependence::state; }

  void move_to(const Coordinates& state, double time) {
    for (const NodeId id : nodes_) {
      const Node& node = system_.graph[id];
      if (!moves(id)) {
        values_[id] = cases_.value(id).front().hi;
      } else if (node.op == Op::input) {
        values_[id] = node.slot < state.size() ? state[node.slot] : time;
      } else {
        values_[id] = operate(node.op, left(id), right(id));
      }
    }
  }

  // Zero where the operation has a pole, a branch point or a cut. NaN if it has none.
  double margin(NodeId id) const {
    switch (system_.graph[id].op) {
      case Op::sqrt:
      case Op::log: return left(id);
      case Op::log1p: return 1 + left(id);
      case Op::divide: return right(id);
      case Op::power:
        return right(id) >= 0 && right(id) == std::floor(right(id)) ? da::not_a_number : left(id);
      case Op::asin:
      case Op::acos:
      case Op::atanh: return 1 - std::abs(left(id));
      case Op::acosh: return left(id) - 1;
      case Op::tan: return std::cos(left(id));
      case Op::atan2: return std::hypot(left(id), std::max(right(id), 0.0));
      default: return da::not_a_number;
    }
  }

  // A constant needs only a value. Anything that becomes a series needs its slopes too.
  bool is_singular(NodeId id) const {
    const Node& node = system_.graph[id];
    if (node.left == no_node) return false;
    const bool is_series = cases_.model().dependence[id] != Dependence::parameters;
    const bool at_branch = node.op == Op::atan2 ? left(id) == 0 && right(id) == 0 : margin(id) == 0;
    return !std::isfinite(values_[id]) || (is_series && at_branch);
  }

  std::string text(NodeId id) const { return to_text(system_.graph, id, names_); }

  std::string fault(NodeId id) const {
    const Node& node = system_.graph[id];
    const NodeId argument = node.op == Op::divide ? node.right : node.left;
    const bool overflows = std::isnan(margin(id)) || (margin(id) != 0 && std::isinf(values_[id]));
    const char* verb = overflows ? "overflows" : margin(id) == 0 ? "is singular" : "has no real value";
    const auto named = names_.find(argument);
    return fmt::format("{} {}, as {} = {:.6g}", text(id), verb,
                       named != names_.end() ? named->second : text(argument), values_[argument] + 0.0);
  }

 private:
  double left(NodeId id) const { return values_[system_.graph[id].left]; }
  double right(NodeId id) const {
    const Node& node = system_.graph[id];
    return values_[node.right == no_node ? node.left : node.right];
  }

  const Cases& cases_;
  const System& system_;
  const NodeNames& names_;
  std::vector<NodeId> nodes_;
  std::vector<double> values_;
};

// Of a margin along an orbit.
struct MarginRange {
  double least = da::infinity;
  double most = 0;
  double last = 0;
  double time_of_least = 0;

  void add(double margin, double time) {
    const double size = margin * last < 0 ? 0 : std::abs(margin);
    if (size < least) time_of_least = time;
    least = std::min(least, size);
    most = std::max(most, std::abs(margin));
    last = margin;
  }
  double closeness() const { return most > 0 ? least / most : da::infinity; }
};

}  // namespace

std::optional<std::string> singular_constant(const Cases& cases, const NodeNames& names) {
  NodeValues values(cases, names);
  values.move_to({}, 0);
  for (const NodeId id : values.nodes()) {
    if (!values.moves(id) && values.is_singular(id)) return values.fault(id);
  }
  return std::nullopt;
}

std::optional<std::string> singular_at(const Cases& cases, const Coordinates& state, const NodeNames& names) {
  NodeValues values(cases, names);
  values.move_to(state, 0);
  for (const NodeId id : values.nodes()) {
    if (values.is_singular(id)) return values.fault(id);
  }
  return std::nullopt;
}

std::optional<std::string> singular_along(const Cases& cases, Coordinates state, const NodeNames& names) {
  NodeValues values(cases, names);
  RungeKutta integrator{PointEquations(cases)};
  const double step = cases.value(cases.model().system.period).front().hi / orbit_samples;
  std::map<NodeId, MarginRange> ranges;
  for (int i = 0; i <= orbit_samples && all_finite(state); ++i) {
    values.move_to(state, i * step);
    for (const NodeId id : values.nodes()) {
      if (values.is_singular(id)) return fmt::format("at t = {:.4g}, {}", i * step, values.fault(id));
      if (values.moves(id) && !std::isnan(values.margin(id))) ranges[id].add(values.margin(id), i * step);
    }
    state = integrator.after(state, i * step, step);
  }
  const auto nearest =
      std::ranges::min_element(ranges, {}, [](const auto& entry) { return entry.second.closeness(); });
  if (nearest == ranges.end() || !(nearest->second.closeness() < touching)) return std::nullopt;
  return fmt::format("near t = {:.4g}, {} has a pole, a kink or a jump", nearest->second.time_of_least,
                     values.text(nearest->first));
}

}  // namespace tunescan::engine
