#include "engine/tracking/true_system.hpp"

#include <algorithm>

#include "engine/dynamics/section.hpp"
#include "engine/tracking/runge_kutta.hpp"

namespace tunescan::engine {

TrueSystem::TrueSystem(const Model& model, const std::vector<DoubleDouble>& parameters,
                       Coordinates fixed_point)
    : model_(model),
      cases_(model, Point(parameters.begin(), parameters.end()), 1),
      fixed_point_(std::move(fixed_point)) {}

Coordinates TrueSystem::lifted(const Coordinates& point) const {
  const Algebra algebra(std::make_shared<da::Shape>(model_.system.series_variables(), 1), {1, true});
  Map reduced;
  for (const double value : point) reduced.emplace_back(algebra, DoubleDouble(value));
  Coordinates state;
  for (const Series& value : lift_to_section({cases_, algebra, {}}, reduced))
    state.push_back(value.at(0, 0).hi);
  return state;
}

bool TrueSystem::follow(const Coordinates& displacement, const Coordinates& sizes, double flow_time,
                        const Visitor& visit) const {
  const System& system = model_.system;
  // A table is in displacements already.
  const Coordinates origin = system.kind == SystemKind::table ? Coordinates(sizes.size()) : fixed_point_;
  Coordinates state(origin.size());
  std::ranges::transform(origin, displacement, state.begin(), std::plus());
  Coordinates all_sizes = sizes;
  std::size_t removed_pair = state.size();
  if (system.kind == SystemKind::section) {
    state = lifted(state);
    removed_pair = system.section.variable / 2 * 2;
    // That pair's error is held relative to its values, but for a floor where they pass through zero.
    all_sizes.insert(all_sizes.begin() + static_cast<std::ptrdiff_t>(removed_pair), 2,
                     std::ranges::min(sizes));
  }
  Equations equations(cases_);
  RungeKutta integrator(equations, all_sizes);
  const auto take_step = [&] {
    switch (system.kind) {
      case SystemKind::table: state = values_at(system.table, state, 1, system.table.order); break;
      case SystemKind::map: equations(Coordinates(state), state, 0); break;
      case SystemKind::flow: return integrator.advance(state, flow_time);
      case SystemKind::periodic: return integrator.advance(state, cases_.value(system.period).front().hi);
      case SystemKind::section:
        return integrator.return_to(state, system.section.variable,
                                    cases_.value(system.section.value).front().hi);
    }
    return true;
  };
  Coordinates reached(origin.size());
  do {
    if (!take_step() || !std::ranges::all_of(state, [](double x) { return std::isfinite(x); })) return false;
    for (std::size_t c = 0; c < origin.size(); ++c)
      reached[c] = state[c < removed_pair ? c : c + 2] - origin[c];
  } while (visit(reached));
  return true;
}

}  // namespace tunescan::engine
