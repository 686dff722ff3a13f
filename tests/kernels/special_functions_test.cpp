#include "kernels/special_functions.hpp"

#include "kernels/functions.hpp"
#include "tests/kernels/samples.hpp"

namespace tunescan::da {
namespace {

TEST_CASE("the special functions of a series obey their definitions, at zero too") {
  in_all_formats(2, 5, [](const Algebra& algebra) {
    const auto same = [](const Series& a, const Series& b) {
      return roundings_between<DoubleDouble>(a, b) < 50;
    };
    for (const DoubleDouble centre : {0.0, 1.2}) {
      const Series x = random_series(algebra, 1, from_degree(1), 0.1) + centre;
      CHECK(same(x * nth_derivative(Entire::sinc, x, 0), sin<DoubleDouble>(x)));
      CHECK(same(x * nth_derivative(Entire::exprel, x, 0), expm1(x)));
      CHECK(same(nth_derivative(Entire::cos_sqrt, x * x, 0), cos<DoubleDouble>(x)));
      CHECK(same(x * nth_derivative(Entire::sinc_sqrt, -(x * x), 0), sinh<DoubleDouble>(x)));
      CHECK(same(log1p(expm1(x)), x));
    }
  });
}

TEST_CASE("a tiny argument keeps its digits") {
  const DoubleDouble x = 1e-20;
  const auto near = [](DoubleDouble a, DoubleDouble b) { return magnitude(a / b - 1) < 10 * wide_epsilon; };
  CHECK(near(expm1(x), x + x * x / 2));
  CHECK(near(log1p(x), x - x * x / 2));
  CHECK(near(erf(x), 2 * x / sqrt(pi)));
  CHECK(near(nth_derivative(Entire::sinc, x, 1), -x / 3));
  CHECK(near(nth_derivative(Entire::exprel, x, 200), 1 / DoubleDouble(201) + x / 202));
}

// The derivatives at x are Taylor sums of those at a neighbour. The points lie on both sides of
// every change of method.
TEST_CASE("high derivatives hold at any argument") {
  constexpr int last = 70;
  constexpr int tail = 30;
  for (const Entire function : {Entire::sinc, Entire::exprel, Entire::cos_sqrt, Entire::sinc_sqrt}) {
    for (const double x : {0.0, 0.9, -0.9, 2.4, 9.8, -9.8, 39.9, -40.1, 99.8, -600.0}) {
      INFO(static_cast<int>(function), " at ", x);
      const std::vector<DoubleDouble> there = derivatives(function, DoubleDouble(x), last + tail);
      const std::vector<DoubleDouble> here = derivatives(function, DoubleDouble(x) + 0.25, last);
      const std::vector<double> plain = derivatives(function, x, last);
      for (int n = 0; n < last; n += 3) {
        DoubleDouble sum;
        for (int k = tail; k >= 0; --k) sum = there[n + k] + sum * 0.25 / (k + 1);
        const double size = magnitude(there[n]) + magnitude(there[n + 1]);
        CHECK(magnitude(sum - here[n]) <= 1000 * wide_epsilon * size);
        CHECK(magnitude(plain[n] - there[n]) <= 1000 * plain_epsilon * size);
      }
    }
  }
}

}  // namespace
}  // namespace tunescan::da
