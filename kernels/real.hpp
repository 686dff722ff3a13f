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
struct Real {
  double hi = 0;
  double lo = 0;

  constexpr Real() = default;
  constexpr Real(double value) : hi(value) {}
  constexpr Real(double high, double low) : hi(high), lo(low) {}
  constexpr explicit operator double() const { return hi; }
  friend constexpr auto operator<=>(const Real&, const Real&) = default;
};

inline constexpr Real pi{3.141592653589793, 1.2246467991473532e-16};

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline Real exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

// Needs |large| >= |small|.
inline Real renormalised(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

inline Real operator-(Real a) { return {-a.hi, -a.lo}; }

inline Real operator+(Real a, Real b) {
  const Real high = exact_sum(a.hi, b.hi);
  const Real low = exact_sum(a.lo, b.lo);
  const Real partial = renormalised(high.hi, high.lo + low.hi);
  return renormalised(partial.hi, partial.lo + low.lo);
}

inline Real operator-(Real a, Real b) { return a + -b; }

inline Real operator*(Real a, Real b) {
  const double product = a.hi * b.hi;
  return renormalised(product, std::fma(a.hi, b.hi, -product) + (a.hi * b.lo + a.lo * b.hi));
}

inline Real operator/(Real a, Real b) {
  const double first = a.hi / b.hi;
  const Real rest = a - b * first;
  const double second = rest.hi / b.hi;
  return renormalised(first, second) + (rest - b * second).hi / b.hi;
}

inline Real& operator+=(Real& a, Real b) { return a = a + b; }
inline Real& operator-=(Real& a, Real b) { return a = a - b; }
inline Real& operator*=(Real& a, Real b) { return a = a * b; }
inline Real& operator/=(Real& a, Real b) { return a = a / b; }
inline Real abs(Real a) { return a.hi < 0 ? -a : a; }
inline bool isfinite(Real a) { return std::isfinite(a.hi); }

// Outside its domain each function gives a value that is not finite.
Real sqrt(Real x);
Real exp(Real x);
Real log(Real x);
Real sin(Real x);
Real cos(Real x);
Real tan(Real x);
Real asin(Real x);
Real acos(Real x);
Real atan(Real x);
Real sinh(Real x);
Real cosh(Real x);
Real tanh(Real x);
Real asinh(Real x);
Real acosh(Real x);
Real atanh(Real x);
Real floor(Real x);
Real atan2(Real y, Real x);
Real pow(Real base, Real exponent);

// Reads a whole decimal number such as "-1.25e-3", whatever the locale. Nothing for any other text.
std::optional<Real> parse_real(std::string_view text);

// Scientific notation with `digits` significant digits, whatever the locale.
std::string to_scientific(Real x, int digits);

}  // namespace tunescan::da
