#include "engine/normal_form/complex_basis.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexMap;
using da::ComplexSeries;

constexpr da::DoubleDouble root_of_half{0.7071067811865476, -4.833646656726457e-17};

da::Lanes<Complex> by_kind(const RealPlanes& real, std::size_t plane, Complex of_centre,
                           Complex of_real_plane) {
  da::Lanes<Complex> values = of_centre;
  for (int lane = 0; lane < da::batch_lanes && !real.empty(); ++lane) {
    if (real[plane][lane]) values[lane] = of_real_plane;
  }
  return values;
}

// The coordinates of a real plane are 2 to the power `half_powers_of_two` / 2.
ComplexSeries powers_of(const da::Algebra& algebra, int planes, const RealPlanes& real, Complex of_q,
                        Complex of_p, int half_powers_of_two) {
  std::vector<da::Lanes<Complex>> point(algebra.variables(), Complex(1.0));
  for (int plane = 0; plane < planes; ++plane) {
    point[2 * plane] = by_kind(real, plane, of_q, 1.0);
    point[2 * plane + 1] = by_kind(real, plane, of_p, 1.0);
  }
  ComplexSeries powers = da::monomial_values<Complex>(algebra, point);
  // Powers of a rounded root would err more with each degree, and alike in the twin.
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    if (std::ranges::none_of(real, [&](da::LaneMask lanes) { return lanes.test(lane); })) continue;
    for (std::size_t i = 0; i < powers.end(); ++i) {
      int halves = 0;
      for (int v = 0; v < 2 * planes; ++v)
        halves += real[v / 2][lane] ? half_powers_of_two * algebra.shape().powers(i)[v] : 0;
      const da::DoubleDouble size =
          halves % 2 == 0 ? std::ldexp(1.0, halves / 2) : ldexp(root_of_half, (halves + 1) / 2);
      const Complex rest = powers.at(i, lane);
      powers.set(i, lane, {rest.re * size, rest.im * size});
    }
  }
  return powers;
}

ComplexSeries weights_before_mixing(const da::Algebra& algebra, int planes, const RealPlanes& real) {
  return powers_of(algebra, planes, real, 0.5, {0.0, -0.5}, -1);
}

ComplexSeries weights_after_mixing(const da::Algebra& algebra, int planes, const RealPlanes& real) {
  return powers_of(algebra, planes, real, 1.0, da::imaginary_unit, 1);
}

}  // namespace

const ComplexBasis::Weights& ComplexBasis::weights() const {
  std::call_once(weights_made_, [this] {
    weights_.emplace(Weights{weights_before_mixing(algebra_, tables_.planes, {}),
                             weights_after_mixing(algebra_, tables_.planes, {})});
  });
  return *weights_;
}

ComplexSeries ComplexBasis::mixed(ComplexSeries series, const RealPlanes& real) const {
  for (int plane = 0; plane < tables_.planes; ++plane) {
    ComplexSeries next = da::apply(tables_.mixers()[plane], series);
    if (!real.empty()) assign_lanes<Complex>(next, series, real[plane]);
    series = std::move(next);
  }
  return series;
}

ComplexMap ComplexBasis::to_complex(const da::Map& map, const RealPlanes& real) const {
  ComplexMap rows;
  if (real.empty()) {
    for (std::size_t q = 0; q < map.size(); q += 2) {
      rows.push_back(
          mixed(multiply_coefficients(make_complex(map[q], map[q + 1]), weights().before_mixing), real));
    }
    return rows;
  }
  const ComplexSeries before = weights_before_mixing(algebra_, tables_.planes, real);
  const da::Series zero(algebra_);
  for (int row = 0; row < map.size(); ++row) {
    const int v = tables_.variable_of(row);
    ComplexSeries sum = make_complex(map[v & ~1], zero) * by_kind(real, v / 2, 1.0, 0.0);
    sum.add_scaled(make_complex(map[v | 1], zero), by_kind(real, v / 2, {0.0, v % 2 == 0 ? 1.0 : -1.0}, 0.0));
    sum.add_scaled(make_complex(map[v], zero), by_kind(real, v / 2, 0.0, 2 * root_of_half));
    rows.push_back(mixed(multiply_coefficients<Complex>(sum, before), real));
  }
  return rows;
}

da::Map ComplexBasis::to_real(const ComplexMap& rows, const RealPlanes& real) const {
  da::Map map;
  if (real.empty()) {
    for (const ComplexSeries& plus : rows) {
      const ComplexSeries both = multiply_coefficients(mixed(plus, real), weights().after_mixing);
      map.emplace_back(both.real());
      map.emplace_back(both.imaginary());
    }
    return map;
  }
  const ComplexSeries after = weights_after_mixing(algebra_, tables_.planes, real);
  for (int plane = 0; plane < tables_.planes; ++plane) {
    const ComplexSeries& plus = rows[plane];
    const ComplexSeries& minus = rows[tables_.planes + plane];
    for (const ComplexSeries& component : {plus * by_kind(real, plane, 1.0, root_of_half),
                                           minus * by_kind(real, plane, da::imaginary_unit, root_of_half)})
      map.emplace_back(multiply_coefficients<Complex>(mixed(component, real), after).real());
  }
  return map;
}

ComplexMap ComplexBasis::with_minus(const ComplexMap& rows, da::Degrees degrees) const {
  ComplexMap map;
  map.reserve(2 * static_cast<std::size_t>(tables_.planes));
  for (int plane = 0; plane < tables_.planes; ++plane) {
    map.emplace_back(rows[plane][degrees]);
    if (rows.size() > tables_.planes) {
      map.emplace_back(rows[tables_.planes + plane][degrees]);
    } else {
      map.push_back(da::apply(tables_.exchange, rows[plane][degrees]));
      map.back().conjugate();
    }
  }
  return map;
}

ComplexMap ComplexBasis::identity(int rows) const {
  ComplexMap map;
  for (int row = 0; row < rows; ++row)
    map.push_back(ComplexSeries::variable(algebra_, tables_.variable_of(row)));
  return map;
}

}  // namespace tunescan::engine
