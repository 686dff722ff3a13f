#include <doctest/doctest.h>

#include "engine/solver/setup.hpp"
#include "engine/solver/solver.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using test::system_of;

struct Answer {
  std::vector<double> status;
  std::vector<double> tunes;
  std::vector<double> errors;
  std::vector<double> resonance;
};

Answer answer_to(const Problem& problem, Layout layout, const std::vector<double>& values) {
  std::vector<Row> rows;
  rows.reserve(values.size());
  for (const double value : values) rows.push_back({{value}, {0.7}});
  const Solver solver(problem, layout, da::available_simd_targets().back());
  const Results results = solver.solve(rows);
  const auto read = [&](Dataset dataset) { return values_of(results, solver.catalogs(), 0, dataset); };
  return {read(Dataset::status), read(Dataset::tune), read(Dataset::tune_error),
          read(Dataset::resonance_order)};
}

// With one parameter, a.
Problem problem_of(SystemKind kind, const test::Texts& variables, const test::Texts& expressions, int order,
                   bool knob = false) {
  Problem problem{
      .system = system_of(kind, variables, expressions, {"a"}), .orders = {order}, .store = {Dataset::tune}};
  if (!knob) problem.system.knobs.clear();
  return problem;
}

std::vector<Problem> symplectic_problems() {
  const test::Texts one{"q", "p"};
  const test::Texts two{"x", "px", "y", "py"};
  return {
      problem_of(SystemKind::flow, one, {"sqrt(1 + p^2) - a*cos(q) + tanh(q)^3/(2 + q) + log(1 + q)*q*p"}, 7),
      problem_of(SystemKind::flow, one, {"p^2/2 + exp(q) - a*q + q^2*atan(p + a)"}, 5, true),
      problem_of(SystemKind::flow, one, {"p", "1 - (1 + q)^(a + 0.25)"}, 7),
      problem_of(SystemKind::map, one, {"q + p - a*sin(q) + q^2", "p - a*sin(q) + q^2"}, 7),
      problem_of(SystemKind::map, two, {"px", "a*px - x + px^2 - py^2", "py", "0.3*py - y - 2*px*py"}, 5),
      problem_of(SystemKind::flow, two, {"(px^2 + a*x^2)/2 - 0.37*(py^2 + y^2) + x*y/9 + x^2*y + px*y^3"},
                 5)};
}

TEST_CASE("the two methods agree within their errors") {
  for (Problem& problem : symplectic_problems()) {
    REQUIRE(recipe_if_cheaper(problem, make_model(problem.system)));
    for (const Precision precision : {Precision::double_only, Precision::double_double}) {
      problem.precision = precision;
      const Layout layout = precision == Precision::double_only ? Layout::batch : Layout::single;
      problem.lie_steps_only = false;
      const Answer by_degree = answer_to(problem, layout, {1.3});
      problem.lie_steps_only = true;
      const Answer by_steps = answer_to(problem, layout, {1.3});
      CHECK(by_degree.status == std::vector{static_cast<double>(Status::ok)});
      CHECK(by_steps.status == by_degree.status);
      for (std::size_t i = 0; i < by_degree.tunes.size(); ++i)
        CHECK(std::abs(by_degree.tunes[i] - by_steps.tunes[i]) <=
              10 * (by_degree.errors[i] + by_steps.errors[i]));
      if (precision == Precision::double_only)
        CHECK(by_degree.errors != by_steps.errors);  // so both have run
    }
  }
}

TEST_CASE("both methods name the same resonances") {
  // The tunes are 1/3, 1/4 and 1/6.
  Problem problem = problem_of(SystemKind::map, {"q", "p"}, {"p", "a*p - q + p^2"}, 5);
  for (const bool lie_steps_only : {false, true}) {
    problem.lie_steps_only = lie_steps_only;
    CHECK(answer_to(problem, Layout::batch, {-1, 0, 1}).resonance == std::vector<double>{3, 4, 6});
  }
}

TEST_CASE("the bits of a tune depend neither on its neighbours' method nor on what is stored") {
  // It is damped unless a is 0.
  Problem problem = problem_of(SystemKind::flow, {"q", "p"}, {"p", "q^2 - sin(q) - a*q^2*p"}, 7);
  const std::vector<double> symplectic = answer_to(problem, Layout::batch, {0}).tunes;
  std::vector<double> both = answer_to(problem, Layout::batch, {0.5}).tunes;
  both.insert(both.end(), symplectic.begin(), symplectic.end());
  problem.store = default_store();
  CHECK(answer_to(problem, Layout::batch, {0.5, 0}).tunes == both);
}

}  // namespace
}  // namespace tunescan::engine
