// Small systems for tests of the solver's parts. They have no parameters unless knobs are named.
#pragma once

#include <doctest/doctest.h>

#include <utility>

#include "engine/dynamics/dynamics.hpp"
#include "engine/expression/expression.hpp"

namespace tunescan::test {

using Texts = std::vector<std::string>;

// One expression is a Hamiltonian, and more are a field or map. The guess is the origin.
inline engine::System system_of(engine::SystemKind kind, const Texts& variables, const Texts& expressions,
                                const Texts& knobs = {}) {
  engine::System system{.kind = kind, .variables = variables, .parameters = knobs, .knobs = knobs};
  engine::Scope scope;
  for (const Texts& names : {variables, knobs, Texts{"t"}}) {
    for (const std::string& name : names)
      scope.names.emplace(name, system.graph.input(static_cast<int>(scope.names.size())));
  }
  for (const std::string& text : expressions)
    system.equations.push_back(parse_expression({text, {{0, "test"}}}, scope, system.graph));
  if (expressions.size() == 1) system.hamiltonian = std::exchange(system.equations, {}).front();
  system.guess.assign(variables.size(), system.graph.constant(0));
  return system;
}

// One case of a system, with algebras of one lane.
struct OneCase {
  OneCase(const engine::System& system, int order, const engine::Point& parameters = {})
      : model(make_model(system)),
        cases(model, parameters, 1),
        linear(std::make_shared<da::Shape>(system.series_variables(), 1), {1, true}),
        wide(std::make_shared<da::Shape>(system.series_variables(), order), {1, true}) {}

  engine::FixedPoints fixed_points() const {
    return model.dynamics->fixed_points({cases, linear, {}}, model.dynamics->guess(cases));
  }
  engine::TaylorMap expansion() const {
    return model.dynamics->expand({cases, wide, {}}, fixed_points().point);
  }

  engine::Model model;
  engine::Cases cases;
  da::Algebra linear;
  da::Algebra wide;
};

inline void check_close(da::DoubleDouble value, da::DoubleDouble expected, double tolerance) {
  INFO(value.hi, " for ", expected.hi);
  CHECK(magnitude(value - expected) <= tolerance * (expected == 0 ? 1 : magnitude(expected)));
}

}  // namespace tunescan::test
