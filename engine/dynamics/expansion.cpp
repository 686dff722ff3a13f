#include "engine/dynamics/expansion.hpp"

#include "engine/dynamics/integrator.hpp"
#include "engine/dynamics/section.hpp"

namespace tunescan::engine {
namespace {

Map period_map(const Evaluator& evaluate, Map state) {
  state.emplace_back(evaluate.algebra, DoubleDouble(0));
  const auto end_of_period = [](const Step& step) -> std::optional<DoubleDouble> {
    const DoubleDouble rest = (1 - step.elapsed) / step.unit;
    if (rest.hi <= step.length * (1 + 1e-6)) return rest;
    return std::nullopt;
  };
  Map image = integrate(evaluate, std::move(state), end_of_period).state;
  image.pop_back();
  return image;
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

}  // namespace

TaylorMap expand(const Evaluator& evaluate, const Point& point) {
  switch (evaluate.model().system.kind) {
    case SystemKind::table: return {table_map(evaluate)};
    case SystemKind::periodic: return {period_map(evaluate, evaluate.around(point))};
    case SystemKind::section: {
      TaylorMap expansion{return_map(evaluate, evaluate.around(point))};
      expansion.return_time = expansion.map.back().at(0);
      expansion.map.pop_back();
      return expansion;
    }
    case SystemKind::flow:
    case SystemKind::map: break;
  }
  return {evaluate(evaluate.model().equations, evaluate.around(point))};
}

}  // namespace tunescan::engine
