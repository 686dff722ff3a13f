#include <doctest/doctest.h>

#include "engine/normal_form/real_form.hpp"
#include "kernels/maps.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using test::check_close;
using test::OneCase;
using test::system_of;

struct Normalised {
  Normalised(const System& system, int order, const std::vector<std::vector<int>>& keep = {})
      : one(system, order), tables(system.planes(), 0, order, keep), basis(tables, one.wide) {}

  Map expansion() const { return restricted(one.expansion().map, da::from_degree(1)); }
  NormalForm form() const {
    const Linearisation linear = linearise({one.cases, one.linear, {}}, one.model.dynamics->guess(one.cases));
    const Map map = expansion();
    return normal_form(basis, one.wide,
                       {map,
                        map,
                        linear,
                        linear.spectrum(),
                        find_survivors(tables, one.wide, linear.spectrum(), threshold::exact_resolution),
                        {}});
  }

  OneCase one;
  Tables tables;
  ComplexBasis basis;
};

System henon(const std::string& tune) {
  const std::string c = "cos(2*pi*" + tune + ")";
  const std::string s = "sin(2*pi*" + tune + ")";
  return system_of(SystemKind::map, {"x", "p"},
                   {c + "*x + " + s + "*(p + x^2)", c + "*(p + x^2) - " + s + "*x"});
}

// H = J - J^2/16 - J^3/256 - 5 J^4/8192 - 33 J^5/262144, with r^2 = 2J.
TEST_CASE("the pendulum has its known frequencies") {
  const Normalised pendulum(system_of(SystemKind::flow, {"q", "p"}, {"p^2/2 - cos(q)"}), 9);
  const AmplitudeSeries rates = pendulum.form().rates;
  const std::array expected{-2.0 / 16 / 2, -3.0 / 256 / 4, -20.0 / 8192 / 8, -165.0 / 262144 / 16};
  for (std::size_t i = 0; i < expected.size(); ++i) check_close(rates[0][i + 1][0].im, expected[i], 1e-29);
}

TEST_CASE("the transforms are each other's inverse, and make the map keep r^2") {
  const Normalised map(henon("0.205"), 8);
  const NormalForm form = map.form();
  const Map transform = real_transform(map.basis, form);
  const Map back = compose(real_inverse_transform(map.basis, form), transform);
  CHECK(largest_coefficient<DoubleDouble>(back[0] - Series::variable(map.one.wide, 0))[0] < 1e-24);
  const Map square{transform[0] * transform[0] + transform[1] * transform[1]};
  CHECK(largest_coefficient<DoubleDouble>(compose(square, map.expansion())[0] - square[0])[0] < 1e-24);
}

TEST_CASE("a resonant term survives on its resonance, or if it is kept") {
  const auto survives = [](const std::string& tune, const std::vector<std::vector<int>>& keep) {
    const Normalised map(henon(tune), 2, keep);
    return magnitude(map.form().steps.kept[0].at(5, 0));  // the conjugate's square
  };
  CHECK(survives("0.3", {}) == 0);
  // With beta = 1, the kick x^2 is (z + z*)^2 / 4.
  CHECK(survives("1/3", {}) == doctest::Approx(0.25));
  CHECK(survives("0.3", {{3}}) == doctest::Approx(0.25));
}

TEST_CASE("kept resonances bring their combinations") {
  const ResonanceLattice lattice({{3, 0}, {1, 2}});
  CHECK(lattice.contains({2, -2}));
  CHECK_FALSE(lattice.contains({0, 2}));
}

}  // namespace
}  // namespace tunescan::engine
