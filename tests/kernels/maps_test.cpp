#include "kernels/maps.hpp"

#include "kernels/calculus.hpp"
#include "kernels/functions.hpp"
#include "tests/kernels/samples.hpp"

namespace tunescan::da {
namespace {

Map near_identity(const Algebra& algebra, int components, unsigned seed) {
  Map map = identity_map<DoubleDouble>(algebra, components);
  for (Series& component : map) component += random_series(algebra, seed++, from_degree(1), 0.05);
  return map;
}

TEST_CASE("derivatives obey Leibniz's rule, and undo antiderivatives") {
  in_all_formats(3, 6, [](const Algebra& algebra) {
    const Series a = random_series(algebra, 1);
    const Series b = random_series(algebra, 2);
    for (int v = 0; v < 3; ++v) {
      const Series rule = derivative<DoubleDouble>(a, v) * b + a * derivative<DoubleDouble>(b, v);
      CHECK(roundings_between<DoubleDouble>(derivative<DoubleDouble>(a * b, v), rule[up_to_degree(5)]) < 500);
      CHECK(roundings_between<DoubleDouble>(derivative<DoubleDouble>(antiderivative<DoubleDouble>(a, v), v),
                                            a[up_to_degree(5)]) < 4);
    }
  });
}

TEST_CASE("a series takes its function's value") {
  in_all_formats(2, 25, [](const Algebra& algebra) {
    const Series f =
        exp<DoubleDouble>(Series::variable(algebra, 0) - Series::variable(algebra, 1) * DoubleDouble(2));
    const std::array point{Lanes<DoubleDouble>(0.25), Lanes<DoubleDouble>(0.0625)};
    CHECK(magnitude(evaluate<DoubleDouble>(f, point)[0] - exp(DoubleDouble(0.125))) < 20 * algebra.epsilon());
  });
}

TEST_CASE("composition substitutes, and a map's inverse undoes it, with or without parameters") {
  for (const auto& size :
       {std::array{1, 9, 1}, std::array{2, 14, 2}, std::array{4, 5, 4}, std::array{3, 6, 2}}) {
    in_all_formats(size[0], size[1], [&](const Algebra& algebra) {
      const auto f = [](const Map& x) {
        return sin<DoubleDouble>(x.front() + x.back() * x.back()) * exp<DoubleDouble>(x[x.size() / 2]);
      };
      const Map identity = identity_map<DoubleDouble>(algebra, size[2]);
      const Map map = near_identity(algebra, size[2], 1);
      CHECK(roundings_between<DoubleDouble>(compose<DoubleDouble>({f(identity)}, map).front(), f(map)) < 100);
      const Map undone = compose(invert(map), map);
      for (int c = 0; c < size[2]; ++c) CHECK(roundings_between<DoubleDouble>(undone[c], identity[c]) < 1000);
    });
  }
}

TEST_CASE("a singular linear part spoils only its own lane of the inverse") {
  const Algebra algebra(std::make_shared<Shape>(1, 4), {});
  Map map = near_identity(algebra, 1, 1);
  map[0].set(1, 5, 0.0);
  const Lanes<double> sizes = largest_coefficient<DoubleDouble>(invert(map)[0]);
  for (int lane = 0; lane < batch_lanes; ++lane) CHECK(std::isnan(sizes[lane]) == (lane == 5));
}

TEST_CASE("Lie series give the flows of x' = x^2 and of x' = x + x^2") {
  in_all_formats(1, 9, [](const Algebra& algebra) {
    const Series x = Series::variable(algebra, 0);
    Series moved = x;
    apply_exp_lie<DoubleDouble>({x * x}, moved);
    CHECK(roundings_between<DoubleDouble>(moved, x / (-x + DoubleDouble(1))) < 20);
    const DoubleDouble growth = exp(DoubleDouble(-0.125));
    const std::array time{Lanes<DoubleDouble>(-0.125)};
    CHECK(roundings_between<DoubleDouble>(exp_lie<DoubleDouble>({x + x * x}, x, time).front(),
                                          x * growth / (x * (1 - growth) + DoubleDouble(1))) < 20);
  });
}

}  // namespace
}  // namespace tunescan::da
