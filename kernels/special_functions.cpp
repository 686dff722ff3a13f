#include "kernels/special_functions.hpp"

#include "kernels/coefficientwise.hpp"
#include "kernels/functions.hpp"

namespace tunescan::da {
namespace {

// `y` with the function of the constant part of x in the place of its own.
Series with_value(Series y, const View<DoubleDouble>& x, DoubleDouble (*function)(DoubleDouble)) {
  for (int lane = 0; lane < x.algebra().lanes(); ++lane) {
    if (isfinite(y.at(0, lane))) y.set(0, lane, function(x.at(0, lane)));
  }
  return y;
}

}  // namespace

Series expm1(const View<DoubleDouble>& x) { return with_value(exp(x), x, expm1); }

Series log1p(const View<DoubleDouble>& x) { return with_value(log(x + DoubleDouble(1)), x, log1p); }

// Degree d of a function is the sum of k x_k slope_(d-k) / d.
Series erf(const View<DoubleDouble>& x) {
  Series weighted(x.algebra());
  for (int d = 1; d <= x.degrees().high; ++d) weighted.add_scaled(x[only_degree(d)], DoubleDouble(d));
  const Series product = weighted * exp(-(x * x));
  const DoubleDouble factor = 2 / sqrt(pi);
  Series y(x.algebra());
  for (int d = 1; d <= product.degrees().high; ++d) y.add_scaled(product[only_degree(d)], factor / d);
  return with_value(std::move(y), x, erf);
}

// By Horner's rule in the change h of x: D_0 + h/1 (D_1 + h/2 (D_2 + ...)).
Series nth_derivative(Entire function, const View<DoubleDouble>& x, int n) {
  const Algebra& algebra = x.algebra();
  const View<DoubleDouble> change = x[from_degree(1)];
  const int powers = change.degrees().empty() ? 0 : algebra.order();
  std::vector<Lanes<DoubleDouble>> table(powers + 1);
  std::vector<DoubleDouble> values;
  LaneMask singular;
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    if (lane == 0 || x.at(0, lane) != x.at(0, lane - 1))
      values = derivatives(function, x.at(0, lane), n + powers);
    for (int k = 0; k <= powers; ++k) table[k][lane] = values[n + k];
    singular[lane] = !isfinite(values[n]);
  }
  Series y(algebra, table.back());
  for (int k = powers; k > 0; --k) {
    y = multiply<DoubleDouble>(change, y, up_to_degree(powers + 1 - k));
    y *= DoubleDouble(1) / k;
    y += table[k - 1];
  }
  invalidate_lanes(y, singular);
  return y;
}

}  // namespace tunescan::da
