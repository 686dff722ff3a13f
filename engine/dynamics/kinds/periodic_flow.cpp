// A Hamiltonian or field that is periodic in time: its map over one period, about a periodic orbit.
#include "engine/dynamics/integrator.hpp"
#include "engine/dynamics/kinds/kinds.hpp"

namespace tunescan::engine {
namespace {

std::optional<DoubleDouble> end_of_period(const Step& step) {
  const DoubleDouble rest = (1 - step.elapsed) / step.unit;
  if (rest.hi <= step.length * (1 + threshold::step_overreach)) return rest;
  return std::nullopt;
}

class PeriodicFlow : public Dynamics {
 public:
  bool uses_units() const override { return true; }
  bool integrates() const override { return true; }
  double series_held(const Model& model, int order) const override {
    return series_in_integration(model, order);
  }

  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override {
    Map state = evaluate.around(point);
    state.emplace_back(evaluate.algebra, DoubleDouble(0));
    Map image = integrate(evaluate, std::move(state), end_of_period, threshold::most_steps_in_period).state;
    image.pop_back();
    return {std::move(image)};
  }

  TrueOrbit true_orbit(const OrbitStart& start) const override {
    const double period = start.cases.value(start.cases.model().system.period).front().hi;
    return orbit_by_steps(start, [solver = start.make_solver(PointEquations(start.cases), start.sizes),
                                  period](Coordinates& state) { return solver->advance(state, period); });
  }
};

}  // namespace

std::shared_ptr<const Dynamics> periodic_flow(Model& model) {
  model.prepare_integration(model.system.period);
  return std::make_shared<PeriodicFlow>();
}

}  // namespace tunescan::engine
