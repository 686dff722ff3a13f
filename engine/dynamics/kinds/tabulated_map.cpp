// A map that is given by its coefficients, about its fixed point.
#include <algorithm>

#include "engine/dynamics/kinds/kinds.hpp"
#include "engine/dynamics/polynomial.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

double printed_resolution(const MapTable& table) {
  double resolution = 0;
  for (const std::vector<MapTerm>& component : table.components) {
    const MapTerm* largest = nullptr;
    for (const MapTerm& term : component) {
      if (total_degree(term.powers) != 1) continue;
      if (largest == nullptr || abs(term.value) > abs(largest->value)) largest = &term;
    }
    if (largest != nullptr && largest->value != 0) {
      resolution = std::max(resolution, largest->uncertainty / std::abs(largest->value.hi));
    }
  }
  return resolution;
}

// The twin moves each coefficient by up to the uncertainty of its last printed digit.
Map table_map(const Evaluator& evaluate) {
  const Algebra& algebra = evaluate.algebra;
  Map map;
  for (const std::vector<MapTerm>& terms : evaluate.model().system.table.components) {
    Series& component = map.emplace_back(algebra);
    for (const MapTerm& term : terms) {
      if (total_degree(term.powers) > algebra.order()) continue;
      const std::size_t monomial = algebra.shape().index(term.powers);
      const double shift = evaluate.rounding.twin ? term.uncertainty * da::noise(map.size(), monomial) : 0;
      component.set(monomial, term.value + shift);
    }
  }
  evaluate.rounding.disturb(map, 1);
  return map;
}

class TabulatedMap : public Dynamics {
 public:
  explicit TabulatedMap(double resolution) : resolution_(resolution) {}

  double resolution() const override { return resolution_; }

  FixedPoints fixed_points(const Evaluator& evaluate, Point /*guess*/) const override {
    const Map map = table_map(evaluate);
    return {Status::ok, constant_part(map), jacobian(map, 0)};
  }

  TaylorMap expand(const Evaluator& evaluate, const Point& /*point*/) const override {
    return {table_map(evaluate)};
  }

  // The table is in displacements already.
  TrueOrbit true_orbit(const OrbitStart& start) const override {
    OrbitStart displaced = start;
    displaced.fixed_point.assign(start.fixed_point.size(), 0);
    return orbit_by_steps(displaced, [&table = start.cases.model().system.table](Coordinates& state) {
      state = values_at(table, state, 1, table.order);
      return true;
    });
  }

 private:
  double resolution_;
};

}  // namespace

std::shared_ptr<const Dynamics> tabulated_map(const Model& model) {
  return std::make_shared<TabulatedMap>(
      std::max(threshold::other_codes_rounding, printed_resolution(model.system.table)));
}

}  // namespace tunescan::engine
