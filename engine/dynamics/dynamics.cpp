#include "engine/dynamics/dynamics.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/dynamics/angles.hpp"
#include "engine/dynamics/fixed_point.hpp"
#include "engine/dynamics/kinds/kinds.hpp"

namespace tunescan::engine {

Point Dynamics::guess(const Cases& cases) const {
  Point point;
  for (const NodeId id : cases.model().system.guess) point.push_back(cases.value(id));
  return point;
}

FixedPoints Dynamics::fixed_points(const Evaluator& evaluate, Point guess) const {
  return find_fixed_points(evaluate, std::move(guess));
}

// The evaluator lets go of a node's series at its last use.
double Dynamics::series_held(const Model& model, int /*order*/) const {
  const Graph& graph = model.system.graph;
  const std::vector<NodeId> nodes = graph.needed_for(model.equations);
  std::vector<bool> live(graph.size());
  int count = 0;
  const auto need = [&](NodeId id) {
    if (id == no_node || live[id]) return;
    live[id] = true;
    ++count;
  };
  std::ranges::for_each(model.equations, need);
  int most = count;
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot read libstdc++'s views
  for (auto id = nodes.rbegin(); id != nodes.rend(); ++id) {  // backwards, a node lives until it is made
    if (!live[*id]) continue;
    if (model.dependence[*id] != Dependence::parameters) {
      need(graph[*id].left);
      need(graph[*id].right);
    }
    most = std::max(most, count--);
  }
  constexpr int within_one_function = 10;
  return most + within_one_function + model.components();
}

std::shared_ptr<const Dynamics> make_dynamics(Model& model) {
  switch (model.system.kind) {
    case SystemKind::flow: return autonomous_flow();
    case SystemKind::map: return discrete_map();
    case SystemKind::periodic: return periodic_flow(model);
    case SystemKind::section: return section_map(model);
    case SystemKind::table: return tabulated_map();
    case SystemKind::lattice: return lattice_turn(model);
  }
  throw std::logic_error("a system of no kind");
}

TrueOrbit orbit_by_steps(const OrbitStart& start, std::function<bool(Coordinates&)> step) {
  const Coordinates turns = turns_in_step(start.cases.model().system, start.fixed_point, step);
  return [turns, origin = start.fixed_point, state = sum_of(start.fixed_point, start.displacement),
          step = std::move(step)]() mutable -> std::optional<Coordinates> {
    if (!step(state) || !all_finite(state)) return std::nullopt;
    state = difference_of(std::move(state), turns);
    return difference_of(state, origin);
  };
}

}  // namespace tunescan::engine
