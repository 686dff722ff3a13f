#include "engine/lattice/numbers/taylor.hpp"

#include "kernels/coefficientwise.hpp"
#include "kernels/functions.hpp"

namespace tunescan::engine::lattice {
namespace {

using da::Series;
using RealProduct = da::Product<DoubleDouble>;

bool is_constant(const Taylor& x) { return x.series.degrees().high == 0; }

template <class Function>
Lanes<DoubleDouble> of_constant(const Series& x, const Function& function) {
  Lanes<DoubleDouble> values;
  for (int lane = 0; lane < x.algebra().lanes(); ++lane) {
    const DoubleDouble constant = x.at(0, lane);
    values[lane] = x.algebra().double_double() ? function(constant) : DoubleDouble(function(constant.hi));
  }
  return values;
}

Lanes<DoubleDouble> negated(Lanes<DoubleDouble> values) {
  for (DoubleDouble& value : values) value = -value;
  return values;
}

int last_degree(const Taylor& x) {
  return x.series.degrees().high > 0 && !is_zero(x) ? x.series.algebra().order() : 0;
}

// NaN is lost in the largest size and kept in the sum.
Lanes<double> largest_in(std::span<const Taylor* const> numbers, int degree) {
  Lanes<double> largest;
  Lanes<double> sum;
  for (const Taylor* number : numbers) {
    const da::View<DoubleDouble> part = number->series[da::only_degree(degree)];
    const double* end = part.data() + part.end() * da::batch_lanes;
    for (const double* words = part.data() + part.first() * da::batch_lanes; words != end;
         words += da::batch_lanes) {
      for (int lane = 0; lane < da::batch_lanes; ++lane) {
        const double size = std::abs(words[lane]);
        largest[lane] = largest[lane] > size ? largest[lane] : size;
        sum[lane] += size;
      }
    }
  }
  for (int lane = 0; lane < da::batch_lanes; ++lane) {
    if (!std::isfinite(sum[lane])) largest[lane] = da::not_a_number;
  }
  return largest;
}

}  // namespace

Taylor& Taylor::operator+=(const Taylor& other) {
  series += other.series;
  return *this;
}

Taylor& Taylor::operator-=(const Taylor& other) {
  series -= other.series;
  return *this;
}

Taylor& Taylor::operator+=(DoubleDouble constant) {
  series += Lanes<DoubleDouble>(constant);
  return *this;
}

void add_product(Taylor& sum, const Taylor& a, const Taylor& b) {
  if (is_zero(a) || is_zero(b)) return;
  if (is_constant(b)) return sum.series.add_scaled(a.series, b.series, 0);
  if (is_constant(a)) return sum.series.add_scaled(b.series, a.series, 0);
  sum.series.add_product(a.series, b.series);
}

void add_product(Taylor& sum, const Taylor& a, const DoubleDouble& b) { sum.series.add_scaled(a.series, b); }

void subtract_product(Taylor& sum, const Taylor& a, const Taylor& b) {
  if (is_zero(a) || is_zero(b)) return;
  if (is_constant(b)) return sum.series.add_scaled(a.series, negated(b.series.at(0)));
  if (is_constant(a)) return sum.series.add_scaled(b.series, negated(a.series.at(0)));
  sum.series.add_products(std::array{RealProduct{a.series, b.series, true}});
}

Taylor less_squares(const Taylor& whole, const Taylor& a, const Taylor& b) {
  Taylor rest = whole;
  rest.series.add_products(
      std::array{RealProduct{a.series, a.series, true}, RealProduct{b.series, b.series, true}});
  return rest;
}

Taylor operator*(const Taylor& a, const Taylor& b) {
  Taylor product{Series(a.series.algebra())};
  add_product(product, a, b);
  return product;
}

Taylor operator*(const Taylor& a, DoubleDouble b) { return {a.series * b}; }

Taylor like(const Taylor& model, DoubleDouble value) {
  return {value.hi == 0 ? Series(model.series.algebra()) : Series(model.series.algebra(), value)};
}

Taylor inverse(const Taylor& x) {
  const Lanes<DoubleDouble> reciprocal = of_constant(x.series, [](auto c) { return inverse(c); });
  const Series rest = x.series[da::from_degree(1)] * negated(reciprocal);
  Series y(x.series.algebra(), reciprocal);
  for (int d = 1; d <= last_degree(x); ++d)
    y.add_product(rest, y[da::up_to_degree(d - 1)], da::only_degree(d));
  return {std::move(y)};
}

Taylor inverse_or_zero(const Taylor& x) {
  Taylor y = inverse(x);
  copy_lanes(y, like(x, 0.0), ~finite_lanes(y) & finite_lanes(x));
  return y;
}

// With x = x0 (1 + u), degree d of the result is the sum over k of (k / 2d - 1) u_k y_(d - k): one product in
// all.
Taylor inverse_sqrt(const Taylor& x) {
  const da::Algebra& algebra = x.series.algebra();
  const Series u = x.series[da::from_degree(1)] * of_constant(x.series, [](auto c) { return inverse(c); });
  Series y(algebra, of_constant(x.series, [](auto c) { return inverse_sqrt(c); }));
  for (int d = 1; d <= last_degree(x); ++d) {
    Series weighted(algebra);
    for (int k = 1; k <= std::min(d, u.degrees().high); ++k) {
      const double excess = k - 2 * d;
      weighted.add_scaled(u[da::only_degree(k)],
                          algebra.double_double() ? DoubleDouble(excess) / (2 * d) : excess / (2 * d));
    }
    y.add_product(weighted, y[da::up_to_degree(d - 1)], da::only_degree(d));
  }
  return {std::move(y)};
}

// From y y = x, degree by degree.
Taylor sqrt(const Taylor& x) {
  const Lanes<DoubleDouble> root = of_constant(x.series, [](auto c) { return sqrt(c); });
  const Lanes<DoubleDouble> factor = of_constant(x.series, [](auto c) { return inverse_sqrt(c) * 0.5; });
  Series y(x.series.algebra(), root);
  for (int d = 1; d <= last_degree(x); ++d) {
    Series rest(x.series[da::only_degree(d)]);
    const da::View<DoubleDouble> known = y[{1, d - 1}];
    rest.add_products(std::array{RealProduct{known, known, true}}, da::only_degree(d));
    y.add_scaled(rest, factor);
  }
  return {std::move(y)};
}

Taylor sin(const Taylor& x) { return {da::sin(x.series)}; }
Taylor cos(const Taylor& x) { return {da::cos(x.series)}; }
Taylor tan(const Taylor& x) { return {da::tan(x.series)}; }
Taylor asin(const Taylor& x) { return {da::asin(x.series)}; }

void copy_lanes(Taylor& to, const Taylor& from, LaneMask lanes) {
  if (lanes == lanes_of(to)) {
    to = from;
  } else if (lanes.any()) {
    da::assign_lanes(to.series, from.series, lanes);
  }
}

LaneMask finite_lanes(const Taylor& x) {
  LaneMask finite;
  for (int lane = 0; lane < x.series.algebra().lanes(); ++lane)
    finite[lane] = isfinite(x.series.at(0, lane)) && isfinite(x.series.at(1, lane));
  return finite;
}

Lanes<double> relative_size(std::span<const Taylor* const> corrections, std::span<const Taylor* const> values,
                            double /*floor*/) {
  Lanes<double> ratios;
  for (int degree = 1; degree <= values.front()->series.algebra().order(); ++degree) {
    const Lanes<double> correction = largest_in(corrections, degree);
    const Lanes<double> value = largest_in(values, degree);
    for (int lane = 0; lane < da::batch_lanes; ++lane) {
      if (correction[lane] != 0) grow(ratios[lane], correction[lane] / value[lane]);
    }
  }
  return ratios;
}

}  // namespace tunescan::engine::lattice
