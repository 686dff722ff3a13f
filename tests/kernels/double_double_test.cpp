#include "kernels/double_double.hpp"

#include <doctest/doctest.h>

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

TEST_CASE("text that is not one number is refused") {
  for (const char* text : {"", "1,5", "1e", "2x", "--1"}) CHECK(!parse_double_double(text));
}

}  // namespace
}  // namespace tunescan::da
