// Each function solves its differential equation degree by degree, at the cost of about one product.
// The derivative used is Euler's, E = sum of x d/dx, which multiplies each degree by its number.
#include "kernels/functions.hpp"

#include <tuple>

#include "kernels/coefficientwise.hpp"
#include "kernels/quick_functions.hpp"

namespace tunescan::da {
namespace {

template <class T, class Function>
Lanes<T> of_constant(const View<T>& x, const Function& function) {
  Lanes<T> values;
  for (int lane = 0; lane < x.algebra().lanes(); ++lane) values[lane] = function(x.at(0, lane));
  return values;
}

// Constants carry no derivative that could be singular, so sqrt(0) of a parameter is fine.
template <class T>
int last_degree(const View<T>& x) {
  return x[from_degree(1)].degrees().empty() ? 0 : x.algebra().order();
}

template <class T>
BasicSeries<T> euler(const View<T>& x) {
  BasicSeries<T> result(x.algebra());
  for (int d = 1; d <= x.degrees().high; ++d) result.add_scaled(x[only_degree(d)], T(static_cast<double>(d)));
  return result;
}

// Adds to y the degree d of a series whose Euler derivative is a * b.
template <class T>
void add_integrated(BasicSeries<T>& y, const View<T>& a, const View<T>& b, int d, double sign = 1) {
  y.add_scaled(multiply(a, b, only_degree(d)), T(DoubleDouble(sign) / d));
}

// Turns partly valid lanes, such as the value of sqrt at 0 with infinite slopes, into all NaN.
template <class T>
BasicSeries<T> checked(BasicSeries<T> y) {
  const Lanes<double> largest = largest_coefficient(y[up_to_degree(1)]);
  LaneMask singular;
  for (int lane = 0; lane < y.algebra().lanes(); ++lane) singular[lane] = std::isnan(largest[lane]);
  invalidate_lanes(y, singular);
  return y;
}

// The series with this constant part and this Euler derivative.
template <class T>
BasicSeries<T> integrate(const Lanes<T>& constant, const View<T>& slope) {
  BasicSeries<T> y(slope.algebra(), constant);
  for (int d = 1; d <= slope.degrees().high; ++d) y.add_scaled(slope[only_degree(d)], T(DoubleDouble(1) / d));
  return checked(std::move(y));
}

// The function with this value at the constant part of x, and the derivative sign / denominator().
template <class T, class Value, class Denominator>
BasicSeries<T> inverse_function(const View<T>& x, const Value& value, const Denominator& denominator,
                                double sign = 1) {
  if (last_degree(x) == 0) return checked(BasicSeries<T>(x.algebra(), of_constant(x, value)));
  return integrate<T>(of_constant(x, value), euler(x) * T(sign) / denominator());
}

template <class T>
std::pair<T, T> sine_values(T c, double sign) {
  if (sign > 0) return {sinh(c), cosh(c)};
  if constexpr (std::is_same_v<T, DoubleDouble>) {
    const auto [sine, cosine] = sine_cosine(c);
    return {sine, cosine};
  } else {
    return {sin(c), cos(c)};
  }
}

Complex quick_exp(Complex c) { return exp(c); }
Complex quick_log(Complex c) { return log(c); }
Complex quick_pow(Complex base, Complex exponent) { return pow(base, exponent); }

// (sin, cos) for sign -1, and (sinh, cosh) for sign 1.
template <class T>
std::pair<BasicSeries<T>, BasicSeries<T>> sine_pair(const View<T>& x, double sign) {
  Lanes<T> sines;
  Lanes<T> cosines;
  for (int lane = 0; lane < x.algebra().lanes(); ++lane)
    std::tie(sines[lane], cosines[lane]) = sine_values(x.at(0, lane), sign);
  BasicSeries<T> sine(x.algebra(), sines);
  BasicSeries<T> cosine(x.algebra(), cosines);
  const BasicSeries<T> slope = euler(x);
  for (int d = 1; d <= last_degree(x); ++d) {
    add_integrated<T>(sine, slope, cosine, d);
    add_integrated<T>(cosine, slope, sine, d, sign);
  }
  return {checked(std::move(sine)), checked(std::move(cosine))};
}

// The solution of y' = 1 + sign * y^2. The slope at the constant part is given, as 1 - tanh^2 would cancel.
template <class T>
BasicSeries<T> tangent(const View<T>& x, const Lanes<T>& value, const Lanes<T>& first_slope, double sign) {
  BasicSeries<T> y(x.algebra(), value);
  BasicSeries<T> derivative(x.algebra(), first_slope);
  const BasicSeries<T> slope = euler(x);
  for (int d = 1; d <= last_degree(x); ++d) {
    add_integrated<T>(y, slope, derivative, d);
    derivative.add_scaled(multiply<T>(y, y, only_degree(d)), T(sign));
  }
  return checked(std::move(y));
}

// From x E(y) = exponent y E(x), with y = x^exponent.
template <class T>
BasicSeries<T> real_power(const View<T>& x, const Lanes<T>& exponent, const Lanes<T>& value) {
  BasicSeries<T> y(x.algebra(), value);
  const Lanes<T> reciprocal = of_constant(x, [](T c) { return T(1.0) / c; });
  const BasicSeries<T> rest = x[from_degree(1)] * reciprocal;
  const BasicSeries<T> slope = euler(rest) * exponent;
  BasicSeries<T> y_slope(x.algebra());
  for (int d = 1; d <= last_degree(x); ++d) {
    y_slope.add_products(std::array{Product<T>{slope, y}, Product<T>{rest, y_slope, true}}, only_degree(d));
    y.add_scaled(y_slope[only_degree(d)], T(DoubleDouble(1) / d));
  }
  return checked(std::move(y));
}

template <class T>
BasicSeries<T> whole_power(const View<T>& x, int exponent) {
  if (exponent == 0) return {x.algebra(), T(1.0)};
  if (exponent == 1) return BasicSeries<T>(x);
  const BasicSeries<T> half = whole_power(x, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * x;
}

// The exponent if it is a whole number from 0 on, else -1.
int as_whole(Complex exponent) {
  const double value = exponent.re.hi;
  return value >= 0 && value < 1e6 && exponent == Complex(std::floor(value)) ? static_cast<int>(value) : -1;
}

template <class T>
BasicSeries<T> one_plus(const View<T>& x, double sign) {
  return x * T(sign) + T(1.0);
}

}  // namespace

template <class T>
BasicSeries<T> operator/(const View<T>& a, const View<T>& b) {
  require_same_algebra(a.algebra(), b.algebra());
  const Lanes<T> reciprocal = of_constant(b, [](T c) { return T(1.0) / c; });
  BasicSeries<T> y = a * reciprocal;
  const BasicSeries<T> rest = -(b[from_degree(1)] * reciprocal);
  for (int d = 1; d <= last_degree(b); ++d) y.add_product(rest, y[up_to_degree(d - 1)], only_degree(d));
  LaneMask singular;
  for (int lane = 0; lane < b.algebra().lanes(); ++lane) singular[lane] = !isfinite(reciprocal[lane]);
  invalidate_lanes(y, singular);
  return y;
}

template <class T>
BasicSeries<T> sqrt(const View<T>& x) {
  return real_power<T>(x, T(0.5), of_constant(x, [](T c) { return sqrt(c); }));
}

template <class T>
BasicSeries<T> exp(const View<T>& x) {
  BasicSeries<T> y(x.algebra(), of_constant(x, [](T c) { return quick_exp(c); }));
  const BasicSeries<T> slope = euler(x);
  for (int d = 1; d <= last_degree(x); ++d) add_integrated<T>(y, slope, y, d);
  return checked(std::move(y));
}

// clang-format off
template <class T> BasicSeries<T> sin(const View<T>& x) { return sine_pair(x, -1).first; }
template <class T> BasicSeries<T> cos(const View<T>& x) { return sine_pair(x, -1).second; }
template <class T> BasicSeries<T> sinh(const View<T>& x) { return sine_pair(x, 1).first; }
template <class T> BasicSeries<T> cosh(const View<T>& x) { return sine_pair(x, 1).second; }
// clang-format on

template <class T>
BasicSeries<T> tan(const View<T>& x) {
  return tangent(x, of_constant(x, [](T c) { return tan(c); }),
                 of_constant(x, [](T c) { return T(1.0) / (cos(c) * cos(c)); }), 1);
}

template <class T>
BasicSeries<T> tanh(const View<T>& x) {
  const auto slope = [](T c) {
    const T square = cosh(c) * cosh(c);
    return isfinite(square) ? T(1.0) / square : T();
  };
  return tangent(x, of_constant(x, [](T c) { return tanh(c); }), of_constant(x, slope), -1);
}

template <class T>
BasicSeries<T> log(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return quick_log(c); }, [&] { return x; });
}

template <class T>
BasicSeries<T> asin(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return asin(c); }, [&] { return sqrt(one_plus(x, 1) * one_plus(x, -1)); });
}

template <class T>
BasicSeries<T> acos(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return acos(c); }, [&] { return sqrt(one_plus(x, 1) * one_plus(x, -1)); }, -1);
}

template <class T>
BasicSeries<T> atan(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return atan(c); }, [&] { return one_plus(x * x, 1); });
}

template <class T>
BasicSeries<T> asinh(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return asinh(c); }, [&] { return sqrt(one_plus(x * x, 1)); });
}

template <class T>
BasicSeries<T> acosh(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return acosh(c); }, [&] { return sqrt(x + T(1.0)) * sqrt(x + T(-1.0)); });
}

template <class T>
BasicSeries<T> atanh(const View<T>& x) {
  return inverse_function(
      x, [](T c) { return atanh(c); }, [&] { return one_plus(x, 1) * one_plus(x, -1); });
}

template <class T>
BasicSeries<T> pow(const View<T>& base, const View<T>& exponent) {
  if (last_degree(exponent) > 0) return exp(exponent * log(base));
  const int lanes = base.algebra().lanes();
  const Lanes<T> powers = exponent.at(0);
  BasicSeries<T> y(base.algebra());
  for (LaneMask left = base.algebra().all_lanes(); left.any();) {
    int lead = 0;
    while (!left[lead]) ++lead;
    const int whole = as_whole(powers[lead]);
    LaneMask alike;
    Lanes<T> values;
    for (int lane = lead; lane < lanes; ++lane) {
      alike[lane] = as_whole(powers[lane]) == whole;
      if (whole < 0) values[lane] = quick_pow(base.at(0, lane), powers[lane]);
    }
    BasicSeries<T> part = whole < 0 ? real_power(base, powers, values) : whole_power(base, whole);
    if (alike == base.algebra().all_lanes()) return part;
    assign_lanes<T>(y, part, alike);
    left &= ~alike;
  }
  return y;
}

Series atan2(const View<DoubleDouble>& y, const View<DoubleDouble>& x) {
  Lanes<DoubleDouble> angles;
  for (int lane = 0; lane < x.algebra().lanes(); ++lane) angles[lane] = atan2(y.at(0, lane), x.at(0, lane));
  return integrate<DoubleDouble>(angles, (x * euler(y) - y * euler(x)) / (x * x + y * y));
}

Series sech(const View<DoubleDouble>& x) {
  Series y(x.algebra(), of_constant(x, [](DoubleDouble c) { return sech(c); }));
  const Series slope = euler(x) * tanh(x);
  for (int d = 1; d <= last_degree(x); ++d) add_integrated<DoubleDouble>(y, slope, y, d, -1);
  return checked(std::move(y));
}

#define TUNESCAN_INSTANTIATE(function)                 \
  template Series function(const View<DoubleDouble>&); \
  template ComplexSeries function(const View<Complex>&)
TUNESCAN_INSTANTIATE(sqrt);
TUNESCAN_INSTANTIATE(exp);
TUNESCAN_INSTANTIATE(log);
TUNESCAN_INSTANTIATE(sin);
TUNESCAN_INSTANTIATE(cos);
TUNESCAN_INSTANTIATE(tan);
TUNESCAN_INSTANTIATE(asin);
TUNESCAN_INSTANTIATE(acos);
TUNESCAN_INSTANTIATE(atan);
TUNESCAN_INSTANTIATE(sinh);
TUNESCAN_INSTANTIATE(cosh);
TUNESCAN_INSTANTIATE(tanh);
TUNESCAN_INSTANTIATE(asinh);
TUNESCAN_INSTANTIATE(acosh);
TUNESCAN_INSTANTIATE(atanh);
template Series operator/(const View<DoubleDouble>&, const View<DoubleDouble>&);
template ComplexSeries operator/(const View<Complex>&, const View<Complex>&);
template Series pow(const View<DoubleDouble>&, const View<DoubleDouble>&);
template ComplexSeries pow(const View<Complex>&, const View<Complex>&);
#undef TUNESCAN_INSTANTIATE

}  // namespace tunescan::da
