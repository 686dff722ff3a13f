#include "tunescan/series.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <future>
#include <sstream>
#include <stdexcept>

using tunescan::Map;
using tunescan::Series;
using tunescan::variables;

namespace {

template <class Number>
Number every_function(Number x, Number y) {
  using std::abs, std::sqrt, std::exp, std::log, std::sin, std::cos, std::tan, std::asin, std::acos,
      std::atan, std::sinh, std::cosh, std::tanh, std::asinh, std::acosh, std::atanh, std::atan2, std::pow;
  Number sum = 0;
  for (const Number& term :
       {abs(y),      sqrt(x),   exp(y),    log(x),     sin(x),  cos(x),   tan(x),       asin(x),
        acos(x),     atan(x),   sinh(x),   cosh(x),    tanh(x), asinh(x), acosh(2 + x), atanh(x),
        atan2(y, x), pow(x, y), pow(2, y), pow(y, -3), 1 / x,   +x - 2}) {
    sum *= 0.9;  // so that no two functions can be swapped unseen
    sum += term;
  }
  sum /= x < y ? x : -y;
  sum -= x * y / 3;
  return sum;
}

}  // namespace

TEST_CASE("a series near its point agrees with the same code in double") {
  const Map z = variables({0.4, -0.7}, 14);
  const Series f = every_function(z[0], z[1]);
  CHECK(f.value() == doctest::Approx(every_function(0.4, -0.7)).epsilon(1e-14));
  CHECK(f({0.42, -0.73}) == doctest::Approx(every_function(0.42, -0.73)).epsilon(1e-14));
  CHECK(every_function<Series>(0.4, -0.7).value() ==
        doctest::Approx(every_function(0.4, -0.7)).epsilon(1e-14));
}

TEST_CASE("coefficients, calculus and text") {
  const Map z = variables({0, 1}, 4);
  const Series f = pow(z[0] + z[1], 3);
  CHECK(f.coefficient({1, 1}) == 6);
  CHECK(f.coefficient({2}) == 3);
  CHECK(f.coefficient({4}) == 0);
  CHECK(f.terms().size() == 10);
  CHECK(derivative(f, 1).coefficient({1}) == 6);
  CHECK(antiderivative(f, 0).coefficient({4}) == 0.25);
  CHECK(truncated(f, 1)({1, 2}) == 7);
  std::ostringstream text;
  text << 2 * z[0] - 0.5;
  CHECK(text.str() == "-5.0000000000000000e-01  0  0\n 2.0000000000000000e+00  1  0\n");
}

TEST_CASE("one variable and order 0 are series like any other") {
  CHECK(exp(variables({0}, 5)[0]).coefficient({5}) == doctest::Approx(1.0 / 120));
  CHECK(exp(variables({2}, 0)[0])({3}) == doctest::Approx(std::exp(2)));
}

TEST_CASE("a singular point gives NaN") {
  const Series x = variables({0}, 3)[0];
  for (const Series& f : {sqrt(x), 1 / x, log(x - 1), abs(x)}) CHECK(std::isnan(f.coefficient({1})));
}

TEST_CASE("series are values that need no set-up") {
  Series x = variables({1, 2}, 3)[0];
  const Series copy = x;
  x *= x;
  CHECK(copy.coefficient({1}) == 1);
  CHECK((x * variables({1, 2}, 3)[1]).coefficient({2, 1}) == 1);
  const auto work = [&] {
    Series sum;
    for (int i = 0; i < 2000; ++i) sum += copy * copy;
    return sum.coefficient({1});
  };
  auto other = std::async(std::launch::async, work);
  CHECK(work() == 4000);
  CHECK(other.get() == 4000);
}

TEST_CASE("composition and inversion keep track of points and knobs") {
  const Map z = variables({0.5, 2}, 12);
  const Map f{z[1] * exp(z[0])};
  const Map w = variables({f[0].value(), 2}, 12);
  CHECK(compose({sin(w[0]) * w[1]}, f)[0]({0.51, 2.02}) ==
        doctest::Approx(std::sin(2.02 * std::exp(0.51)) * 2.02).epsilon(1e-13));
  CHECK(inverse(f)[0]({3.4, 2.02}) == doctest::Approx(std::log(3.4 / 2.02)).epsilon(1e-13));
}

TEST_CASE("misuse of series throws") {
  const Series x = variables({0, 0}, 3)[0];
  CHECK_THROWS_WITH_AS(x + variables({0, 1}, 3)[0],
                       "cannot combine a series of order 3 about (0, 0) with one of order 3 about (0, 1)",
                       std::invalid_argument);
  CHECK_THROWS_AS(x * variables({0, 0}, 4)[0], std::invalid_argument);
  CHECK_THROWS_AS(x.coefficient({2, 2}), std::out_of_range);
  CHECK_THROWS_AS(x.coefficient({-1, 2}), std::out_of_range);
  CHECK_THROWS_AS(x.coefficient({0, 0, 1}), std::out_of_range);
  CHECK_THROWS_AS(x({1}), std::invalid_argument);
  CHECK_THROWS_AS(derivative(x, 2), std::invalid_argument);
  CHECK_THROWS_AS(compose({x}, variables({0, 0, 0}, 3)), std::invalid_argument);
  CHECK_THROWS_AS(inverse(Map{x, x, x}), std::invalid_argument);
  CHECK_THROWS_AS(variables({}, 3), std::invalid_argument);
  CHECK_THROWS_AS(variables({NAN}, 3), std::invalid_argument);
  CHECK_THROWS_AS(variables({0}, -1), std::invalid_argument);
  CHECK_THROWS_AS(variables(std::vector<double>(12), 60), std::invalid_argument);
}
