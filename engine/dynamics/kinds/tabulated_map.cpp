// A map that is given by its coefficients, about its fixed point.
#include <algorithm>

#include "engine/dynamics/kinds/kinds.hpp"
#include "engine/dynamics/polynomial.hpp"
#include "engine/dynamics/scanned_maps.hpp"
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

const MapTable& table_of(const Cases& cases, int lane) {
  const System& system = cases.model().system;
  if (!system.scanned_maps) return system.table;
  return system.scanned_maps->at([&](NodeId parameter) { return cases.value(parameter)[lane].hi; });
}

// Calls set(component, monomial, value). The twin moves each coefficient by up to the uncertainty of its last
// printed digit.
template <class Set>
void for_each_term(const MapTable& table, const Evaluator& evaluate, Set set) {
  for (std::size_t i = 0; i < table.components.size(); ++i) {
    for (const MapTerm& term : table.components[i]) {
      if (total_degree(term.powers) > evaluate.algebra.order()) continue;
      const std::size_t monomial = evaluate.algebra.shape().index(term.powers);
      const double shift = evaluate.rounding.twin ? term.uncertainty * da::noise(i + 1, monomial) : 0;
      set(i, monomial, term.value + shift);
    }
  }
}

Map table_map(const Evaluator& evaluate) {
  const System& system = evaluate.model().system;
  Map map(system.variables.size(), Series(evaluate.algebra));
  if (system.scanned_maps) {
    for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
      for_each_term(table_of(evaluate.cases, lane), evaluate,
                    [&](std::size_t i, std::size_t monomial, DoubleDouble value) {
                      map[i].set(monomial, lane, value);
                    });
    }
  } else {
    for_each_term(system.table, evaluate, [&](std::size_t i, std::size_t monomial, DoubleDouble value) {
      map[i].set(monomial, value);
    });
  }
  evaluate.rounding.disturb(map, 1);
  return map;
}

class TabulatedMap : public Dynamics {
 public:
  double resolution(const Cases& cases, int lane) const override {
    return std::max(threshold::other_codes_rounding, printed_resolution(table_of(cases, lane)));
  }

  FixedPoints fixed_points(const Evaluator& evaluate, Point /*guess*/) const override {
    const Map map = table_map(evaluate);
    FixedPoints found{Status::ok, constant_part(map)};
    for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) found.jacobian[lane] = jacobian(map, lane);
    return found;
  }

  TaylorMap expand(const Evaluator& evaluate, const Point& /*point*/) const override {
    return {table_map(evaluate)};
  }

  Series change_of_time(const Evaluator& evaluate, const Point& /*point*/) const override {
    Series change(evaluate.algebra);
    for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
      for (const MapTerm& term : table_of(evaluate.cases, lane).change_of_time) {
        if (total_degree(term.powers) <= evaluate.algebra.order())
          change.set(evaluate.algebra.shape().index(term.powers), lane, term.value);
      }
    }
    return change;
  }

  // The table is in displacements already.
  TrueOrbit true_orbit(const OrbitStart& start) const override {
    OrbitStart displaced = start;
    displaced.fixed_point.assign(start.fixed_point.size(), 0);
    const MapTable& table = table_of(start.cases, 0);
    Polynomial map(table, static_cast<int>(start.fixed_point.size()), 1, table.order);
    return orbit_by_steps(displaced, [map = std::move(map)](Coordinates& state) mutable {
      state = map(state);
      return true;
    });
  }
};

}  // namespace

std::shared_ptr<const Dynamics> tabulated_map() { return std::make_shared<TabulatedMap>(); }

}  // namespace tunescan::engine
