// A map from expressions.
#include "engine/dynamics/kinds/kinds.hpp"

namespace tunescan::engine {
namespace {

class DiscreteMap : public Dynamics {
 public:
  bool has_formulas() const override { return true; }

  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override {
    return {evaluate(evaluate.model().equations, evaluate.around(point))};
  }

  TrueOrbit true_orbit(const OrbitStart& start) const override {
    return orbit_by_steps(start, [map = PointEquations(start.cases)](Coordinates& state) mutable {
      map(Coordinates(state), state, 0);
      return true;
    });
  }
};

}  // namespace

std::shared_ptr<const Dynamics> discrete_map() { return std::make_shared<DiscreteMap>(); }

}  // namespace tunescan::engine
