#include <doctest/doctest.h>

#include <numbers>

#include "engine/tracking/birkhoff.hpp"
#include "engine/tracking/tracker.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using test::system_of;

Orbit pendulum_orbit(double radius) {
  const Problem problem{system_of(SystemKind::flow, {"q", "p"}, {"p^2/2 - cos(q)"})};
  const Row row{{}, {1.0}};
  return Tracker(solve_case(problem, row, 15), problem.system, row).orbit({radius}, {}, 1e-10);
}

TEST_CASE("the weighted average of a quasi-periodic signal is its mean") {
  std::vector<double> values(4000);
  for (int i = 0; i < values.size(); ++i) values[i] = 1 / (2 + std::cos(i * std::numbers::phi));
  CHECK(std::abs(birkhoff_average(values) - 1 / std::sqrt(3.0)) < 1e-12);
}

TEST_CASE("a pendulum's tracked tune is that of its energy") {
  const Orbit orbit = pendulum_orbit(0.5);
  REQUIRE(orbit.fate == Fate::regular);
  const Coordinates& start = orbit.turns.front();
  const double energy = start[1] * start[1] / 2 + 1 - std::cos(start[0]);
  CHECK(std::abs(orbit.tracked_tune[0] - 1 / (4 * std::comp_ellint_1(std::sqrt(energy / 2)))) < 1e-11);
  CHECK(orbit.agrees(1e-9));
}

TEST_CASE("a pendulum that goes over the top has no tune") {
  CHECK(std::isnan(pendulum_orbit(3).tracked_tune[0]));
}

}  // namespace
}  // namespace tunescan::engine
