#include "kernels/quick_functions.hpp"

#include <array>

namespace tunescan::da {
namespace {

// A constant to 160 bits, so that taking multiples of it from an argument loses nothing.
using ThreeWords = std::array<double, 3>;
constexpr ThreeWords quarter_turn{0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110};
constexpr ThreeWords log_of_two{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56, 0x1.7b57a079a1934p-111};

constexpr double largest_quick_angle = 1e9;
// Beyond these, a low word underflows.
constexpr double largest_quick_exponent = 600;
constexpr double smallest_quick_value = 1e-130;
// Each squaring doubles the error.
constexpr int largest_quick_power = 4;

DoubleDouble less_multiple(DoubleDouble x, double count, const ThreeWords& unit) {
  if (count == 0) return x;
  return ((x - DoubleDouble(count) * unit[0]) - DoubleDouble(count) * unit[1]) - count * unit[2];
}

using Coefficients = std::array<DoubleDouble, 32>;

const Coefficients& reciprocal_factorials() {
  static const Coefficients table = [] {
    Coefficients values{1};
    for (int k = 1; k < values.size(); ++k) values[k] = values[k - 1] / k;
    return values;
  }();
  return table;
}

// The sum of x^j / (first + j stride)! for j below `count`. From term `wide` on, doubles are enough.
DoubleDouble factorial_series(DoubleDouble x, int first, int stride, int wide, int count) {
  const Coefficients& coefficients = reciprocal_factorials();
  double tail = 0;
  for (int j = count - 1; j >= wide; --j) tail = tail * x.hi + coefficients[first + j * stride].hi;
  DoubleDouble sum = tail;
  for (int j = wide - 1; j >= 0; --j) {
    // Each coefficient is larger than what follows it, so the short form of a sum serves.
    const DoubleDouble& coefficient = coefficients[first + j * stride];
    const DoubleDouble rest = sum * x;
    const DoubleDouble high = renormalised(coefficient.hi, rest.hi);
    sum = renormalised(high.hi, high.lo + (coefficient.lo + rest.lo));
  }
  return sum;
}

// For |x| up to half of log 2.
DoubleDouble small_expm1(DoubleDouble x) { return x + x * x * factorial_series(x, 2, 1, 12, 23); }

bool is_moderate(DoubleDouble x) {
  return std::abs(x.hi) > smallest_quick_value && std::abs(x.hi) < 1 / smallest_quick_value;
}

}  // namespace

SineCosine sine_cosine(DoubleDouble x) {
  if (x.hi == 0) return {x, 1};
  if (!(std::abs(x.hi) < largest_quick_angle)) return {sin(x), cos(x)};
  const long quarters = std::lround(x.hi / quarter_turn[0]);
  const DoubleDouble angle = less_multiple(x, static_cast<double>(quarters), quarter_turn);
  const DoubleDouble square = -(angle * angle);
  const DoubleDouble sine = angle + angle * square * factorial_series(square, 3, 2, 8, 14);
  const DoubleDouble cosine = 1 + square * factorial_series(square, 2, 2, 8, 14);
  switch (quarters & 3) {
    case 0: return {sine, cosine};
    case 1: return {cosine, -sine};
    case 2: return {-sine, -cosine};
    default: return {-cosine, sine};
  }
}

DoubleDouble quick_exp(DoubleDouble x) {
  if (x.hi == 0) return 1;
  if (!(std::abs(x.hi) < largest_quick_exponent)) return exp(x);
  const long doublings = std::lround(x.hi / log_of_two[0]);
  return ldexp(1 + small_expm1(less_multiple(x, static_cast<double>(doublings), log_of_two)),
               static_cast<int>(doublings));
}

// One Newton step from the double. What it corrects is so small that two terms of its logarithm serve.
DoubleDouble quick_log(DoubleDouble x) {
  if (!(x.hi > 0 && is_moderate(x))) return log(x);
  const DoubleDouble excess = x - 1;
  const bool near_one = std::abs(excess.hi) < 0.25;
  const double first = near_one ? std::log1p(excess.hi) : std::log(x.hi);
  const DoubleDouble rest =
      near_one ? excess + x * small_expm1(-first) : x * quick_exp(DoubleDouble(-first)) - 1;
  return first + (rest - rest.hi * rest.hi / 2);
}

DoubleDouble quick_pow(DoubleDouble base, DoubleDouble exponent) {
  const double size = std::abs(exponent.hi);
  if (exponent.lo != 0 || !(size <= largest_quick_power) || 2 * size != std::floor(2 * size))
    return pow(base, exponent);
  DoubleDouble power = size == std::floor(size) ? 1 : sqrt(base);
  for (int k = 1; k <= size; ++k) power *= base;
  if (!is_moderate(power) && (base != 0 || exponent < 0)) return pow(base, exponent);
  return exponent < 0 ? 1 / power : power;
}

// One Newton step from the double, which triples its digits.
DoubleDouble quick_atan2(DoubleDouble y, DoubleDouble x) {
  if (!is_moderate(x) || !is_moderate(y)) return atan2(y, x);
  const double first = std::atan2(y.hi, x.hi);
  const auto [sine, cosine] = sine_cosine(first);
  return first + (y * cosine - x * sine) / (x * cosine + y * sine);
}

DoubleDouble sech(DoubleDouble x) {
  const DoubleDouble decay = quick_exp(-abs(x));
  return 2 * decay / (1 + decay * decay);
}

}  // namespace tunescan::da
