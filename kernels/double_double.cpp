// Elementary functions and decimal text go through binary128, which holds seven bits more than a
// DoubleDouble.
#include "kernels/double_double.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <cstdio>
#include <cstdlib>

#include "kernels/entire_functions.hpp"

#if LDBL_MANT_DIG == 113
#define TUNESCAN_QUAD(function) function##l
#else
#include <quadmath.h>
#define TUNESCAN_QUAD(function) function##q
#endif

namespace tunescan::da {
namespace {

#if LDBL_MANT_DIG == 113
using Quad = long double;
Quad read_quad(const char* text) { return std::strtold(text, nullptr); }
void print_quad(char* out, std::size_t size, int decimals, Quad x) {
  std::snprintf(out, size, "%.*Le", decimals, x);
}
#else
using Quad = __float128;
Quad read_quad(const char* text) { return strtoflt128(text, nullptr); }
void print_quad(char* out, std::size_t size, int decimals, Quad x) {
  quadmath_snprintf(out, size, "%.*Qe", decimals, x);
}
#endif

Quad widen(DoubleDouble x) { return static_cast<Quad>(x.hi) + x.lo; }

DoubleDouble narrow(Quad x) {
  const auto hi = static_cast<double>(x);
  return {hi, std::isfinite(hi) ? static_cast<double>(x - hi) : 0.0};
}

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// Removes a leading sign and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

}  // namespace

DoubleDouble sqrt(DoubleDouble x) {
  const double root = std::sqrt(x.hi);
  if (root == 0 || !std::isfinite(root)) return root;
  return renormalised(root, (x - DoubleDouble(root) * root).hi / (2 * root));
}

DoubleDouble exp(DoubleDouble x) { return narrow(TUNESCAN_QUAD(exp)(widen(x))); }
DoubleDouble log(DoubleDouble x) { return narrow(TUNESCAN_QUAD(log)(widen(x))); }
DoubleDouble sin(DoubleDouble x) { return narrow(TUNESCAN_QUAD(sin)(widen(x))); }
DoubleDouble cos(DoubleDouble x) { return narrow(TUNESCAN_QUAD(cos)(widen(x))); }
DoubleDouble tan(DoubleDouble x) { return narrow(TUNESCAN_QUAD(tan)(widen(x))); }
DoubleDouble asin(DoubleDouble x) { return narrow(TUNESCAN_QUAD(asin)(widen(x))); }
DoubleDouble acos(DoubleDouble x) { return narrow(TUNESCAN_QUAD(acos)(widen(x))); }
DoubleDouble atan(DoubleDouble x) { return narrow(TUNESCAN_QUAD(atan)(widen(x))); }
DoubleDouble sinh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(sinh)(widen(x))); }
DoubleDouble cosh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(cosh)(widen(x))); }
DoubleDouble tanh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(tanh)(widen(x))); }
DoubleDouble asinh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(asinh)(widen(x))); }
DoubleDouble acosh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(acosh)(widen(x))); }
DoubleDouble atanh(DoubleDouble x) { return narrow(TUNESCAN_QUAD(atanh)(widen(x))); }
DoubleDouble expm1(DoubleDouble x) { return narrow(TUNESCAN_QUAD(expm1)(widen(x))); }
DoubleDouble log1p(DoubleDouble x) { return narrow(TUNESCAN_QUAD(log1p)(widen(x))); }
DoubleDouble erf(DoubleDouble x) { return narrow(TUNESCAN_QUAD(erf)(widen(x))); }
DoubleDouble atan2(DoubleDouble y, DoubleDouble x) {
  return narrow(TUNESCAN_QUAD(atan2)(widen(y), widen(x)));
}
DoubleDouble pow(DoubleDouble base, DoubleDouble exponent) {
  return narrow(TUNESCAN_QUAD(pow)(widen(base), widen(exponent)));
}

DoubleDouble floor(DoubleDouble x) {
  const double high = std::floor(x.hi);
  return high == x.hi ? exact_sum(high, std::floor(x.lo)) : DoubleDouble(high);
}

std::optional<DoubleDouble> parse_double_double(std::string_view text) {
  const bool negative = take_sign(text);
  long long exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view power = text.substr(mark + 1);
    const bool reciprocal = take_sign(power);
    if (!all_digits(power)) return std::nullopt;
    int magnitude = 999'999'999;  // stays if the exponent overflows an int
    std::from_chars(power.data(), power.data() + power.size(), magnitude);
    exponent = reciprocal ? -magnitude : magnitude;
    text = text.substr(0, mark);
  }
  // The decimal point moves into the exponent, because the C library spells it by the locale.
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long long>(digits.size() - point);
  }
  if (!all_digits(digits)) return std::nullopt;
  const DoubleDouble value = narrow(read_quad((digits + "e" + std::to_string(exponent)).c_str()));
  return negative ? -value : value;
}

std::string to_scientific(DoubleDouble x, int digits) {
  std::array<char, 80> buffer{};
  print_quad(buffer.data(), buffer.size(), std::clamp(digits, 1, 40) - 1, widen(x));
  std::string text = buffer.data();
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

}  // namespace tunescan::da
