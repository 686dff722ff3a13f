#include <doctest/doctest.h>

#include <array>

#include "engine/accuracy/checks.hpp"
#include "engine/accuracy/valid_radius.hpp"
#include "kernels/maps.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using test::check_close;
using test::OneCase;
using test::system_of;

TEST_CASE("the symplectic defect shows from the degree that breaks it") {
  const OneCase kicked(system_of(SystemKind::map, {"q", "p"}, {"p + sin(q)", "-q"}), 5);
  CHECK(symplectic_defect(kicked.expansion().map)[5][0] < 1e-30);
  const OneCase damped(system_of(SystemKind::map, {"q", "p"}, {"p - p^3", "-q"}), 5);
  const ByDegree defect = symplectic_defect(damped.expansion().map);
  CHECK(defect[2][0] == 0);
  CHECK(defect[3][0] == 1);
}

TEST_CASE("the residual is the share by which a normal map is wrong, in its degree") {
  const OneCase one(system_of(SystemKind::map, {"q", "p"}, {"p + q^2", "-q"}), 3);
  const Map map = restricted(one.expansion().map, da::from_degree(1));
  Map wrong = map;
  wrong[0].set(3, 0, 1.25);
  const ByDegree residual = conjugacy_residual(map, da::identity_map<DoubleDouble>(one.wide, 2), wrong);
  CHECK(residual[1][0] == 0);
  CHECK(residual[2][0] == doctest::Approx(0.2));
}

TEST_CASE("a geometric series is valid until its next term reaches the tolerance") {
  CHECK(valid_radius(std::array{1.0, 3.0, 9.0, 27.0}, 1e-10) ==
        doctest::Approx(std::pow(1e-10 / 81, 1.0 / 8)));
  CHECK(valid_radius(std::array{1.0, 0.0, 0.0}, 1e-10) == da::infinity);
  CHECK(std::isnan(valid_radius(std::array{1.0}, 1e-10)));
}

}  // namespace
}  // namespace tunescan::engine
