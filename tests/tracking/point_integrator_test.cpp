#include "engine/tracking/point_integrator.hpp"

#include <doctest/doctest.h>

#include <numbers>

#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

struct PointFlow {
  PointFlow(SystemKind kind, const std::vector<std::string>& field)
      : model(make_model(with_period(test::system_of(kind, {"q", "p"}, field)))),
        cases(model, {}, 1),
        integrator(PointTaylor(cases), PointEquations(cases), {1, 1}, kind == SystemKind::flow) {}

  static System with_period(System system) {
    system.period = system.graph.constant(1);
    return system;
  }

  Model model;
  Cases cases;
  PointIntegrator integrator;
};

TEST_CASE("every function's Taylor terms give its integral") {
  // Each field is the derivative of its function along q = 0.2 + t, so p follows that function.
  for (const std::string function :
       {"sqrt(1 + q)", "exp(q)",          "log(1 + q)",  "sin(q)",  "cos(q)",  "tan(q)",   "asin(q)",
        "acos(q)",     "atan(q)",         "sinh(q)",     "cosh(q)", "tanh(q)", "asinh(q)", "acosh(2 + q)",
        "atanh(q)",    "atan2(q, 1 - q)", "(q - 0.3)^7", "q^-3",    "q^1.3",   "(1 + q)^q"}) {
    CAPTURE(function);
    PointFlow flow(SystemKind::flow, {"p - (" + function + ")"});
    PointFlow values(SystemKind::flow, {"1", function});
    PointTaylor series(flow.cases);
    PointEquations direct(values.cases);
    Coordinates before;
    Coordinates after;
    direct({0.2, 0}, before, 0);
    direct({0.21, 0}, after, 0);
    series.start_at({0.2, before[1]}, 0);
    series.expand(0.01);
    CHECK(series.value(1, 1) == doctest::Approx(after[1]).epsilon(1e-14));
  }
}

TEST_CASE("a step serves several calls, forward and backward in time") {
  for (const double time : {0.37, -0.37}) {
    PointFlow flow(SystemKind::flow, {"p", "-q"});
    Coordinates state{0, 1};
    for (int i = 0; i < 100; ++i) REQUIRE(flow.integrator.advance(state, time));
    CHECK(std::abs(state[0] - std::sin(100 * time)) < 1e-13);
  }
}

TEST_CASE("an orbit passes a kink in the force") {
  // The frequency is 2 for q > 0 and 1 for q < 0.
  PointFlow flow(SystemKind::flow, {"p", "-2.5*q - 1.5*sqrt(q^2)"});
  Coordinates state{0.5, 0};
  REQUIRE(flow.integrator.advance(state, 3 * std::numbers::pi));
  CHECK(std::abs(state[0] - 0.5) + std::abs(state[1]) < 1e-11);
}

TEST_CASE("no step passes over a narrow pulse") {
  for (const auto& [pulse, area] :
       {std::pair{"exp(-1e6*(t - 0.6)^2)", 1e-3 * std::sqrt(std::numbers::pi)},
        std::pair{"1 - tanh(1000*(t - 0.6))^2", 2e-3},
        std::pair{"sin(pi*t)^800",
                  std::exp(std::lgamma(400.5) - std::lgamma(401)) / std::sqrt(std::numbers::pi)}}) {
    const std::string rate = pulse;
    CAPTURE(rate);
    PointFlow flow(SystemKind::periodic, {"0", pulse});
    Coordinates state{0, 0};
    REQUIRE(flow.integrator.advance(state, 1));
    CHECK(state[1] == doctest::Approx(area).epsilon(1e-12));
  }
}

TEST_CASE("an orbit that only grazes its section crosses it") {
  // The second force has a kink at the turning point, which leaves the crossing to Runge-Kutta steps.
  for (const char* force : {"-q", "-q + 1e-5*sqrt(p^2)*p^2"}) {
    CAPTURE(force);
    PointFlow flow(SystemKind::flow, {"p", force});
    const double section = force == std::string("-q") ? 1 - 1e-9 : 1 - 1e-4;
    const double speed = std::sqrt((1 - section) * (1 + section));
    Coordinates state{section, speed};
    REQUIRE(flow.integrator.return_to(state, 0, section, false));
    CHECK(std::abs(state[1] / speed - 1) < 1e-4);
  }
}

TEST_CASE("an orbit that runs away in a finite time is lost") {
  PointFlow flow(SystemKind::flow, {"q^2", "0"});
  Coordinates state{1, 0};
  CHECK_FALSE(flow.integrator.advance(state, 2));
}

}  // namespace
}  // namespace tunescan::engine
