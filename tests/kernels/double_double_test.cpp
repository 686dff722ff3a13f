#include "kernels/double_double.hpp"

#include <doctest/doctest.h>

#include <random>

#include "kernels/quick_functions.hpp"

namespace tunescan::da {
namespace {

bool has_digits(DoubleDouble value, std::string_view digits) {
  return abs(value / parse_double_double(digits).value_or(0) - 1) < 1e-31;
}

TEST_CASE("double-double numbers carry 31 digits") {
  CHECK(has_digits(pi, "3.14159265358979323846264338327950288"));
  CHECK(has_digits(4 * atan(DoubleDouble(1)), "3.14159265358979323846264338327950288"));
  CHECK(has_digits(exp(DoubleDouble(1)), "2.71828182845904523536028747135266250"));
  CHECK(has_digits(log(DoubleDouble(2)), "0.693147180559945309417232121458176568"));
  CHECK(has_digits(sqrt(DoubleDouble(2)), "1.41421356237309504880168872420969808"));
  CHECK(has_digits(sin(pi / 6), "0.5"));
  CHECK(has_digits(DoubleDouble(1) / 7 * DoubleDouble(3), "0.428571428571428571428571428571428571"));
  CHECK(to_scientific(DoubleDouble(2) / 3, 25) == "6.666666666666666666666667e-01");
}

TEST_CASE("the quick functions are within a few roundings of those through binary128") {
  std::mt19937_64 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  const auto close = [](DoubleDouble quick, DoubleDouble rounded) {
    return abs(quick - rounded) <= 4 * wide_epsilon * abs(rounded);
  };
  for (int i = 0; i < 2000; ++i) {
    // Binary128 holds these exactly.
    const DoubleDouble x = exact_sum(std::ldexp(unit(random), i % 20 - 11), 0);
    const DoubleDouble y = x + std::ldexp(x.hi, -55);
    CAPTURE(x.hi);
    CHECK(close(sine_cosine(y).sine, sin(y)));
    CHECK(close(sine_cosine(y).cosine, cos(y)));
    CHECK(close(quick_exp(y), exp(y)));
    CHECK(close(sech(y), 1 / cosh(y)));
    CHECK(close(quick_log(abs(y)), log(abs(y))));
    CHECK(close(quick_log(1 + abs(x)), log(1 + abs(x))));
    CHECK(close(quick_pow(abs(y), -1.5), pow(abs(y), -1.5)));
    CHECK(close(quick_atan2(y, i % 2 - 0.3), atan2(y, i % 2 - 0.3)));
  }
  CHECK(sech(DoubleDouble(1e4)) == 0);
  CHECK(quick_pow(0, 2) == 0);
  CHECK(quick_pow(0, 0) == 1);
  CHECK(!isfinite(quick_pow(-1, 0.5)));
}

TEST_CASE("text that is not one number is refused") {
  for (const char* text : {"", "1,5", "1e", "2x", "--1"}) CHECK(!parse_double_double(text));
}

}  // namespace
}  // namespace tunescan::da
