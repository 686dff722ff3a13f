#include "kernels/functions.hpp"

#include "tests/kernels/samples.hpp"

namespace tunescan::da {
namespace {

template <class T>
void check_identities(const BasicSeries<T>& x) {
  const BasicSeries<T> one(x.algebra(), T(1.0));
  const auto same = [](const View<T>& a, const View<T>& b) { return roundings_between<T>(a, b) < 200; };
  CHECK(same(x * (one / x), one));
  CHECK(same(sqrt<T>(x) * sqrt<T>(x), x));
  CHECK(same(log<T>(exp<T>(x)), x));
  CHECK(same(exp<T>(x) * exp<T>(-x), one));
  CHECK(same(sin<T>(x) * sin<T>(x) + cos<T>(x) * cos<T>(x), one));
  CHECK(same(tan<T>(x) * cos<T>(x), sin<T>(x)));
  CHECK(same(cosh<T>(x) + sinh<T>(x), exp<T>(x)));
  CHECK(same(tanh<T>(x) * cosh<T>(x), sinh<T>(x)));
  CHECK(same(asin<T>(sin<T>(x)), x));
  CHECK(same(acos<T>(cos<T>(x)), x));
  CHECK(same(atan<T>(tan<T>(x)), x));
  CHECK(same(asinh<T>(sinh<T>(x)), x));
  CHECK(same(acosh<T>(cosh<T>(x)), x));
  CHECK(same(atanh<T>(tanh<T>(x)), x));
  CHECK(same(pow<T>(x, x), exp<T>(x * log<T>(x))));
  CHECK(same(pow<T>(x, one * T(-2.0)) * x * x, one));
}

TEST_CASE("the functions obey their identities, real and complex") {
  in_all_formats(3, 6, [](const Algebra& algebra) {
    const Series x = random_series(algebra, 1, {}, 0.05) + DoubleDouble(0.8);
    check_identities(x);
    check_identities(make_complex(x, random_series(algebra, 2, {}, 0.05) + DoubleDouble(0.3)));
    CHECK(roundings_between<DoubleDouble>(
              atan2(sin<DoubleDouble>(x + DoubleDouble(2)), cos<DoubleDouble>(x + DoubleDouble(2))),
              x + DoubleDouble(2)) < 200);
  });
}

TEST_CASE("exp and sin have their Taylor coefficients") {
  in_all_formats(1, 25, [](const Algebra& algebra) {
    const Series x = Series::variable(algebra, 0);
    DoubleDouble factorial = 1;
    for (int k = 1; k <= 25; ++k) {
      factorial *= k;
      CHECK(magnitude(exp<DoubleDouble>(x).at(k, 0) * factorial - 1) < 50 * algebra.epsilon());
      CHECK(magnitude(sin<DoubleDouble>(x).at(k, 0) * factorial - (k % 2) * (2 - k % 4)) <
            50 * algebra.epsilon());
    }
  });
}

TEST_CASE("a whole power needs no constant part") {
  in_all_formats(2, 7, [](const Algebra& algebra) {
    const Series x = random_series(algebra, 1, from_degree(1), 0.3);
    CHECK(roundings_between<DoubleDouble>(pow<DoubleDouble>(x, Series(algebra, DoubleDouble(3))), x * x * x) <
          20);
  });
}

TEST_CASE("a singular lane becomes NaN, and its neighbours keep their bits") {
  const Algebra algebra(std::make_shared<Shape>(2, 5), {batch_lanes, false, available_simd_targets().back()});
  const Series clean = random_series(algebra, 1, {}, 0.1) + DoubleDouble(1);
  Series singular = clean;
  singular.set(0, 3, 0.0);
  const auto reciprocal = [](const View<DoubleDouble>& x) {
    return Series(x.algebra(), DoubleDouble(1)) / x;
  };
  for (const auto function : {&sqrt<DoubleDouble>, &log<DoubleDouble>, +reciprocal}) {
    const Lanes<double> differences = largest_coefficient<DoubleDouble>(function(singular) - function(clean));
    for (int lane = 0; lane < batch_lanes; ++lane)
      CHECK((lane == 3 ? std::isnan(differences[lane]) : differences[lane] == 0));
    CHECK(!isfinite(function(singular).at(0, 3)));
  }
}

}  // namespace
}  // namespace tunescan::da
