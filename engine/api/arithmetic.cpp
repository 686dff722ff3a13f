// The operators, functions and calculus of series. Plain numbers stay plain.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <stdexcept>

#include "engine/api/expansion.hpp"
#include "kernels/calculus.hpp"
#include "kernels/functions.hpp"

namespace tunescan {
namespace {

using detail::SeriesAccess;
using RealView = da::View<da::DoubleDouble>;

bool is_number(const Series& x) { return !SeriesAccess::expansion(x); }

// `x` is not a plain number.
template <class Function>
Series changed(const Series& x, const Function& function) {
  const detail::Expansion& expansion = *SeriesAccess::expansion(x);
  return SeriesAccess::wrap(expansion.space, function(expansion.series));
}

Series unary(const Series& x, double (*of_number)(double), da::Series (*of_series)(const RealView&)) {
  return is_number(x) ? of_number(x.value()) : changed(x, of_series);
}

// `function` takes two doubles, or two of the kernels' series.
template <class Function>
Series binary(const Series& a, const Series& b, const Function& function) {
  const detail::SharedSpace space = detail::common_space(std::array{a, b});
  if (!space) return function(a.value(), b.value());
  return SeriesAccess::wrap(
      space, function(detail::expanded_in(space, a)->series, detail::expanded_in(space, b)->series));
}

Series scaled(const Series& x, da::DoubleDouble factor) {
  return changed(x, [&](const RealView& series) { return series * factor; });
}

void require_variable(const Series& x, int variable) {
  if (variable < 0 || variable >= std::ssize(x.point())) {
    throw std::invalid_argument(
        fmt::format("there is no variable {} in a series of {} variables", variable, x.point().size()));
  }
}

}  // namespace

Series operator+(const Series& x) { return x; }
Series operator-(const Series& x) { return x * -1.0; }
Series operator+(const Series& a, const Series& b) { return binary(a, b, std::plus()); }
Series operator-(const Series& a, const Series& b) { return binary(a, b, std::minus()); }

Series operator*(const Series& a, const Series& b) {
  if (is_number(a) == is_number(b)) return binary(a, b, std::multiplies());
  return is_number(a) ? scaled(b, a.value()) : scaled(a, b.value());
}

Series operator/(const Series& a, const Series& b) { return binary(a, b, std::divides()); }

Series& Series::operator+=(const Series& other) { return *this = *this + other; }
Series& Series::operator-=(const Series& other) { return *this = *this - other; }
Series& Series::operator*=(const Series& other) { return *this = *this * other; }
Series& Series::operator/=(const Series& other) { return *this = *this / other; }

Series abs(const Series& x) {
  if (is_number(x)) return std::abs(x.value());
  if (x.value() == 0 && !x.terms().empty()) return (x + 1) * std::numeric_limits<double>::quiet_NaN();
  return x.value() < 0 ? -x : x;
}

Series sqrt(const Series& x) { return unary(x, std::sqrt, da::sqrt); }
Series exp(const Series& x) { return unary(x, std::exp, da::exp); }
Series log(const Series& x) { return unary(x, std::log, da::log); }
Series sin(const Series& x) { return unary(x, std::sin, da::sin); }
Series cos(const Series& x) { return unary(x, std::cos, da::cos); }
Series tan(const Series& x) { return unary(x, std::tan, da::tan); }
Series asin(const Series& x) { return unary(x, std::asin, da::asin); }
Series acos(const Series& x) { return unary(x, std::acos, da::acos); }
Series atan(const Series& x) { return unary(x, std::atan, da::atan); }
Series sinh(const Series& x) { return unary(x, std::sinh, da::sinh); }
Series cosh(const Series& x) { return unary(x, std::cosh, da::cosh); }
Series tanh(const Series& x) { return unary(x, std::tanh, da::tanh); }
Series asinh(const Series& x) { return unary(x, std::asinh, da::asinh); }
Series acosh(const Series& x) { return unary(x, std::acosh, da::acosh); }
Series atanh(const Series& x) { return unary(x, std::atanh, da::atanh); }

Series atan2(const Series& y, const Series& x) {
  return binary(y, x, [](const auto& rise, const auto& run) {
    using std::atan2;
    return atan2(rise, run);
  });
}

Series pow(const Series& base, const Series& exponent) {
  return binary(base, exponent, [](const auto& x, const auto& power) {
    using std::pow;
    return pow(x, power);
  });
}

Series derivative(const Series& x, int variable) {
  if (is_number(x)) return 0;
  require_variable(x, variable);
  return changed(x, [&](const RealView& series) { return da::derivative(series, variable); });
}

Series antiderivative(const Series& x, int variable) {
  require_variable(x, variable);
  return changed(x, [&](const RealView& series) { return da::antiderivative(series, variable); });
}

Series truncated(const Series& x, int degree) {
  if (is_number(x)) return degree < 0 ? 0 : x;
  return changed(x, [&](const RealView& series) { return da::Series(series[da::up_to_degree(degree)]); });
}

}  // namespace tunescan
