// A Hamiltonian or field that does not depend on time, about an equilibrium.
#include "engine/dynamics/kinds/kinds.hpp"

namespace tunescan::engine {
namespace {

class AutonomousFlow : public Dynamics {
 public:
  bool is_field() const override { return true; }
  bool has_formulas() const override { return true; }

  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override {
    return {evaluate(evaluate.model().equations, evaluate.around(point))};
  }

  TrueOrbit true_orbit(const OrbitStart& start) const override {
    return orbit_by_steps(
        start, [solver = start.make_solver(PointEquations(start.cases), start.sizes),
                time = start.flow_time](Coordinates& state) { return solver->advance(state, time); });
  }
};

}  // namespace

std::shared_ptr<const Dynamics> autonomous_flow() { return std::make_shared<AutonomousFlow>(); }

}  // namespace tunescan::engine
