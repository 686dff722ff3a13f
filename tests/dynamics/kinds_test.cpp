#include <doctest/doctest.h>

#include "engine/dynamics/flow.hpp"
#include "engine/dynamics/gauss_rule.hpp"
#include "kernels/calculus.hpp"
#include "kernels/maps.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using test::check_close;
using test::OneCase;
using test::system_of;

TEST_CASE("Newton's method finds a fixed point to all digits, and names what it cannot find") {
  const auto found = [](const std::string& force, double guess) {
    System system = system_of(SystemKind::flow, {"q", "p"}, {"p", force});
    system.guess[0] = system.graph.constant(guess);
    return OneCase(system, 1).fixed_points();
  };
  check_close(found("2 - q^2", 1).point[0][0], sqrt(DoubleDouble(2)), 1e-30);
  check_close(found("-log(q)", 3).point[0][0], 1, 1e-30);  // the first step leaves the domain
  CHECK(found("-q^3", 1).status[0] == Status::degenerate);
  CHECK(found("1 + q^2", 0.3).status[0] == Status::no_fixed_point);
  CHECK(found("1/q", 0).status[0] == Status::not_finite);
}

TEST_CASE("the flow of q' = q^2 - q is its closed form") {
  const OneCase one(system_of(SystemKind::flow, {"q", "p"}, {"q^2 - q", "-p"}), 8);
  const Lanes<DoubleDouble> time = DoubleDouble(3);
  const Map map = flow(restricted(one.expansion().map, da::from_degree(1)), std::span(&time, 1)).front();
  const DoubleDouble decay = exp(DoubleDouble(-3));
  for (int power = 1; power <= 8; ++power) {
    check_close(map[0].at(one.wide.shape().start(power), 0), decay * pow(1 - decay, DoubleDouble(power - 1)),
                1e-27);
  }
}

TEST_CASE("a position that drifts has the flow of its Lie series, whatever its neighbours do") {
  const da::Algebra algebra(std::make_shared<da::Shape>(2, 5), {});
  const Series q = Series::variable(algebra, 0);
  const Series p = Series::variable(algebra, 1);
  const Lanes<DoubleDouble> time = DoubleDouble(0.3);
  const Map drifting{p * DoubleDouble(0.7), q * q - q};
  Map mixed = drifting;
  mixed[0].set(3, 1, 1.0);
  const Map alone = flow(drifting, std::span(&time, 1)).front();
  const Map beside = flow(mixed, std::span(&time, 1)).front();
  CHECK(largest_coefficient(alone[0] - beside[0])[0] == 0);
  const Series known = da::exp_lie<DoubleDouble>(mixed, q, std::span(&time, 1)).front();
  for (const int lane : {0, 1}) CHECK(largest_coefficient(beside[0] - known)[lane] < 1e-15);
}

TEST_CASE("a Gauss rule integrates polynomials") {
  const GaussRule rule(8);
  DoubleDouble whole;
  DoubleDouble part;
  for (int j = 0; j < 8; ++j) {
    whole += rule.legendre[0][j] * pow(rule.nodes[j], DoubleDouble(15));
    part += rule.partial[5][j] * pow(rule.nodes[j], DoubleDouble(7));
  }
  check_close(whole, DoubleDouble(1) / 16, 1e-29);
  check_close(part, pow(rule.nodes[5], DoubleDouble(8)) / 8, 1e-29);
}

TEST_CASE("a driven oscillator has its periodic orbit, and turns by its own frequency") {
  System system = system_of(SystemKind::periodic, {"q", "p"}, {"p^2/2 + 0.09*q^2/2 - q*cos(t)"});
  system.period = system.graph.constant(2 * da::pi);
  const OneCase one(system, 2);
  check_close(one.fixed_points().point[0][0], DoubleDouble(-100) / 91, 1e-28);
  check_close(one.expansion().map[0].at(1, 0), cos(da::pi * 6 / 10), 1e-28);
}

TEST_CASE("a section of two oscillators returns after one period of the first") {
  System system =
      system_of(SystemKind::section, {"x", "px", "y", "py"}, {"(px^2 + py^2 + x^2 + 0.09*y^2)/2"});
  system.guess[1] = system.graph.constant(1);
  system.section = {0, system.graph.constant(0), system.graph.constant(0.5)};
  const OneCase one(system, 3);
  const TaylorMap expansion = one.expansion();
  check_close(expansion.return_time[0], 2 * da::pi, 1e-28);
  check_close(expansion.map[0].at(1, 0), cos(da::pi * 6 / 10), 1e-28);
}

TEST_CASE("a map and its table have the same true orbit") {
  System table{.kind = SystemKind::table, .variables = {"q", "p"}};
  table.table = {2, 2, {{{{0, 1}, 1.0}}, {{{1, 0}, -1.0}, {{0, 2}, 1.0}}}};
  for (const System& system : {table, system_of(SystemKind::map, {"q", "p"}, {"p", "p^2 - q"})}) {
    const OneCase one(system, 2);
    const TrueOrbit next = one.model.dynamics->true_orbit({one.cases, {0, 0}, {0.5, 0.25}, {1, 1}});
    CHECK(next() == Coordinates{0.25, -0.4375});
    CHECK(next() == Coordinates{-0.4375, -0.05859375});
  }
}

}  // namespace
}  // namespace tunescan::engine
