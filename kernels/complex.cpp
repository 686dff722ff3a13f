#include "kernels/complex.hpp"

#include "kernels/quick_functions.hpp"

namespace tunescan::da {
namespace {

constexpr Complex one = 1.0;

Complex times_i(Complex z) { return {-z.im, z.re}; }
Complex over_i(Complex z) { return {z.im, -z.re}; }

}  // namespace

Complex sqrt(Complex z) {
  if (z == Complex{}) return z;
  const DoubleDouble larger = sqrt((abs(z) + abs(z.re)) / 2);
  const DoubleDouble smaller = abs(z.im) / (2 * larger);
  const Complex root = z.re >= 0 ? Complex{larger, smaller} : Complex{smaller, larger};
  return z.im < 0 ? conj(root) : root;
}

Complex exp(Complex z) {
  const auto [sine, cosine] = sine_cosine(z.im);
  const DoubleDouble size = quick_exp(z.re);
  return {size * cosine, size * sine};
}
Complex log(Complex z) { return {ldexp(quick_log(norm(z)), -1), quick_atan2(z.im, z.re)}; }
Complex sinh(Complex z) { return {sinh(z.re) * cos(z.im), cosh(z.re) * sin(z.im)}; }
Complex cosh(Complex z) { return {cosh(z.re) * cos(z.im), sinh(z.re) * sin(z.im)}; }
Complex tanh(Complex z) { return sinh(z) / cosh(z); }
Complex sin(Complex z) { return over_i(sinh(times_i(z))); }
Complex cos(Complex z) { return cosh(times_i(z)); }
Complex tan(Complex z) { return over_i(tanh(times_i(z))); }
Complex asinh(Complex z) { return z.re < 0 ? -asinh(-z) : log(z + sqrt(z * z + one)); }
Complex acosh(Complex z) { return log(z + sqrt(z + one) * sqrt(z - one)); }
Complex atanh(Complex z) { return (log(one + z) - log(one - z)) / Complex{2.0}; }
Complex asin(Complex z) { return over_i(asinh(times_i(z))); }
Complex acos(Complex z) { return Complex{pi / 2} - asin(z); }
Complex atan(Complex z) { return over_i(atanh(times_i(z))); }
Complex pow(Complex base, Complex exponent) { return exp(exponent * log(base)); }

}  // namespace tunescan::da
