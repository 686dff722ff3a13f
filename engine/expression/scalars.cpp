#include "engine/expression/scalars.hpp"

#include <bit>

#include "engine/expression/operations.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {
namespace {

// A few dozen operations, each moved by the twin.
constexpr double rounded_exponent = 100 * da::wide_epsilon;

}  // namespace

DoubleDouble quick_value(Op op, DoubleDouble a, DoubleDouble b) {
  switch (op) {
    case Op::sin: return da::sine_cosine(a).sine;
    case Op::cos: return da::sine_cosine(a).cosine;
    case Op::exp: return quick_exp(a);
    case Op::log: return quick_log(a);
    case Op::power: return quick_pow(a, as_exponent(b));
    case Op::atan2: return quick_atan2(a, b);
    case Op::atan: return quick_atan2(a, 1);
    case Op::asin: return quick_atan2(a, sqrt((1 - a) * (1 + a)));
    case Op::acos: return quick_atan2(sqrt((1 - a) * (1 + a)), a);
    default: return operate(op, a, b);
  }
}

bool is_rounded(Op op, DoubleDouble a, DoubleDouble b, DoubleDouble result) {
  switch (op) {
    case Op::negate:
    case Op::frozen: return false;
    case Op::add:
    case Op::subtract: return result.lo != 0 && (a.lo != 0 || b.lo != 0);
    case Op::multiply:
    case Op::divide:
    case Op::sqrt: return result.lo != 0;
    case Op::power: return result.lo != 0 || (abs(result) == 1 && abs(a) != 1 && b != 0);
    default: return result.lo != 0 || a != 0;
  }
}

double rounding_change(DoubleDouble value, double epsilon, std::uint64_t seed) {
  // A bit of the value picks the pattern, so that the cases of a scan do not all share one.
  return value.hi *
         (twin_roundings * epsilon * da::noise(seed, std::bit_cast<std::uint64_t>(value.hi) >> 20U & 1U));
}

DoubleDouble as_exponent(DoubleDouble value) {
  return value.lo != 0 && value.hi == std::floor(value.hi) &&
                 std::abs(value.lo) <= rounded_exponent * std::abs(value.hi)
             ? value.hi
             : value;
}

}  // namespace tunescan::engine
