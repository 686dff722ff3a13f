// One parameter point, ready for questions about its linear part.
#pragma once

#include "engine/dynamics/dynamics.hpp"

namespace tunescan::engine {

struct LoneCase {
  LoneCase(const Model& model, const std::vector<DoubleDouble>& parameters)
      : cases(model, Point(parameters.begin(), parameters.end()), 1),
        algebra(std::make_shared<da::Shape>(model.system.series_variables(), 1), {1, true}) {}

  const Model& model() const { return cases.model(); }
  Evaluator evaluator() const { return {cases, algebra, {}}; }
  Point guess() const { return model().dynamics->guess(cases); }
  FixedPoints fixed_point_from(const Point& start) const {
    return model().dynamics->fixed_points(evaluator(), start);
  }

  Cases cases;
  Algebra algebra;
};

inline Coordinates plain_point(const Point& point) {
  Coordinates plain;
  for (const Lanes<DoubleDouble>& component : point) plain.push_back(component.front().hi);
  return plain;
}

}  // namespace tunescan::engine
