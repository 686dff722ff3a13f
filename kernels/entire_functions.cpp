// Each differential equation gives a recurrence for the derivatives D_n. It is stable upwards while n is
// below the size of the argument, and downwards from far above.
#include "kernels/entire_functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tunescan::da {
namespace {

// So far above `last` and `size`, the error of any start has shrunk by 33 digits on the way down.
int downward_start(int last, double size) {
  return std::max(last, static_cast<int>(size)) + 30 + static_cast<int>(13 * std::sqrt(size));
}

// Of f = g / x with g(0) = 0, from x D_n + n D_(n-1) = g_n. The derivatives of g repeat after four.
template <class Real>
std::vector<Real> quotient_derivatives(Real x, Real g, const std::array<Real, 4>& slopes, int last) {
  const double size = std::abs(static_cast<double>(x));
  const int upwards = static_cast<int>(std::min(size, last + 1.0));
  std::vector<Real> values(last + 1);
  for (int n = 0; n < upwards; ++n) values[n] = (n == 0 ? g : slopes[n % 4] - values[n - 1] * n) / x;
  if (upwards > last) return values;
  Real value = 0;
  for (int n = downward_start(last, size); n > upwards; --n) {
    value = (slopes[n % 4] - x * value) / n;
    if (n <= last + 1) values[n - 1] = value;
  }
  return values;
}

// From 4 x D_(n+2) + (4 n + 2) D_(n+1) + D_n = 0. Downwards it gives the ratios of neighbours.
template <class Real>
std::vector<Real> cos_sqrt_derivatives(Real x, int last) {
  using std::abs, std::cos, std::cosh, std::sin, std::sinh, std::sqrt;
  const Real root = sqrt(abs(x));
  const double size = static_cast<double>(root);
  std::vector<Real> values(last + 1, x < 0 ? cosh(root) : cos(root));
  if (!std::isfinite(static_cast<double>(values[0]))) return values;
  int known = 0;
  if (last > 0 && size >= 1) values[++known] = (x < 0 ? sinh(root) : sin(root)) / (root * -2);
  // Beyond n = size no derivative is near a zero.
  for (; x > 0 && known > 0 && known < last && known <= size; ++known)
    values[known + 1] = (values[known] * (4 * known - 2) + values[known - 1]) / (x * -4);
  if (known == last) return values;
  Real ratio = 0;
  for (int n = downward_start(last, size); n >= known; --n) {
    ratio = Real(-1) / (x * ratio * 4 + (4 * n + 2));
    if (n < last) values[n + 1] = ratio;
  }
  for (int n = known; n < last; ++n) values[n + 1] *= values[n];
  return values;
}

}  // namespace

template <class Real>
std::vector<Real> derivatives(Entire function, Real x, int last) {
  using std::cos, std::exp, std::expm1, std::sin;
  if (!std::isfinite(static_cast<double>(x))) return std::vector<Real>(last + 1, not_a_number);
  if (function == Entire::cos_sqrt) return cos_sqrt_derivatives(x, last);
  if (function == Entire::sinc) {
    const Real sine = sin(x);
    const Real cosine = cos(x);
    return quotient_derivatives<Real>(x, sine, {sine, cosine, -sine, -cosine}, last);
  }
  if (function == Entire::exprel) {
    const Real power = exp(x);
    return quotient_derivatives<Real>(x, expm1(x), {power, power, power, power}, last);
  }
  std::vector<Real> values = cos_sqrt_derivatives(x, last + 1);
  values.erase(values.begin());
  for (Real& value : values) value *= -2;
  return values;
}

template std::vector<double> derivatives(Entire, double, int);
template std::vector<DoubleDouble> derivatives(Entire, DoubleDouble, int);

}  // namespace tunescan::da
