// The double-double number. Every scalar (parameters, fixed points, eigenvalues) has this precision.
#pragma once

#include <cmath>
#include <compare>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace tunescan::da {

// The unevaluated sum hi + lo, where hi is that sum rounded to a double: about 32 digits.
struct DoubleDouble {
  double hi = 0;
  double lo = 0;

  constexpr DoubleDouble() = default;
  constexpr DoubleDouble(double value) : hi(value) {}
  constexpr DoubleDouble(double high, double low) : hi(high), lo(low) {}
  constexpr explicit operator double() const { return hi; }
  friend constexpr auto operator<=>(const DoubleDouble&, const DoubleDouble&) = default;
};

inline constexpr DoubleDouble pi{3.141592653589793, 1.2246467991473532e-16};

// The relative error of one rounding.
inline constexpr double plain_epsilon = 0x1p-53;
inline constexpr double wide_epsilon = 0x1p-105;

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

// Needs |large| >= |small|.
inline DoubleDouble renormalised(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

inline DoubleDouble operator-(DoubleDouble a) { return {-a.hi, -a.lo}; }

inline DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble high = exact_sum(a.hi, b.hi);
  const DoubleDouble low = exact_sum(a.lo, b.lo);
  const DoubleDouble partial = renormalised(high.hi, high.lo + low.hi);
  return renormalised(partial.hi, partial.lo + low.lo);
}

inline DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }

inline DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const double product = a.hi * b.hi;
  return renormalised(product, std::fma(a.hi, b.hi, -product) + (a.hi * b.lo + a.lo * b.hi));
}

inline DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double first = a.hi / b.hi;
  const DoubleDouble rest = a - b * first;
  const double second = rest.hi / b.hi;
  return renormalised(first, second) + (rest - b * second).hi / b.hi;
}

inline DoubleDouble& operator+=(DoubleDouble& a, DoubleDouble b) { return a = a + b; }
inline DoubleDouble& operator-=(DoubleDouble& a, DoubleDouble b) { return a = a - b; }
inline DoubleDouble& operator*=(DoubleDouble& a, DoubleDouble b) { return a = a * b; }
inline DoubleDouble& operator/=(DoubleDouble& a, DoubleDouble b) { return a = a / b; }
inline DoubleDouble abs(DoubleDouble a) { return a.hi < 0 ? -a : a; }
inline DoubleDouble ldexp(DoubleDouble a, int exponent) {
  return exponent == 0 ? a : DoubleDouble(std::ldexp(a.hi, exponent), std::ldexp(a.lo, exponent));
}
inline bool isfinite(DoubleDouble a) { return std::isfinite(a.hi); }

// Outside its domain each function gives a value that is not finite.
DoubleDouble sqrt(DoubleDouble x);
DoubleDouble exp(DoubleDouble x);
DoubleDouble log(DoubleDouble x);
DoubleDouble sin(DoubleDouble x);
DoubleDouble cos(DoubleDouble x);
DoubleDouble tan(DoubleDouble x);
DoubleDouble asin(DoubleDouble x);
DoubleDouble acos(DoubleDouble x);
DoubleDouble atan(DoubleDouble x);
DoubleDouble sinh(DoubleDouble x);
DoubleDouble cosh(DoubleDouble x);
DoubleDouble tanh(DoubleDouble x);
DoubleDouble asinh(DoubleDouble x);
DoubleDouble acosh(DoubleDouble x);
DoubleDouble atanh(DoubleDouble x);
DoubleDouble floor(DoubleDouble x);
DoubleDouble atan2(DoubleDouble y, DoubleDouble x);
DoubleDouble pow(DoubleDouble base, DoubleDouble exponent);

// Reads a whole decimal number such as "-1.25e-3", whatever the locale. Nothing for any other text.
std::optional<DoubleDouble> parse_double_double(std::string_view text);

// Scientific notation with `digits` significant digits, whatever the locale.
std::string to_scientific(DoubleDouble x, int digits);

}  // namespace tunescan::da
