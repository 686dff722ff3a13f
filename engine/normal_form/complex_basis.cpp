#include "engine/normal_form/complex_basis.hpp"

#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {
namespace {

da::ComplexSeries powers_of(const da::Algebra& algebra, int planes, da::Complex of_q, da::Complex of_p) {
  std::vector<da::Lanes<da::Complex>> point(algebra.variables(), da::Complex(1.0));
  for (int q = 0; q < 2 * planes; q += 2) {
    point[q] = of_q;
    point[q + 1] = of_p;
  }
  return da::monomial_values<da::Complex>(algebra, point);
}

}  // namespace

const ComplexBasis::Weights& ComplexBasis::weights() const {
  std::call_once(weights_made_, [this] {
    weights_.emplace(Weights{powers_of(algebra_, tables_.planes, 0.5, {0.0, -0.5}),
                             powers_of(algebra_, tables_.planes, 1.0, da::imaginary_unit)});
  });
  return *weights_;
}

da::ComplexSeries ComplexBasis::mixed(da::ComplexSeries series) const {
  for (const da::SparseOperator& mixer : tables_.mixers()) series = da::apply(mixer, series);
  return series;
}

da::ComplexMap ComplexBasis::to_complex(const da::Map& map) const {
  da::ComplexMap plus;
  for (std::size_t q = 0; q < map.size(); q += 2) {
    plus.push_back(mixed(multiply_coefficients(make_complex(map[q], map[q + 1]), weights().before_mixing)));
  }
  return plus;
}

da::Map ComplexBasis::to_real(const da::ComplexMap& plus) const {
  da::Map map;
  for (const da::ComplexSeries& component : plus) {
    const da::ComplexSeries both = multiply_coefficients(mixed(component), weights().after_mixing);
    map.emplace_back(both.real());
    map.emplace_back(both.imaginary());
  }
  return map;
}

da::ComplexMap ComplexBasis::with_minus(const da::ComplexMap& plus, da::Degrees degrees) const {
  da::ComplexMap map;
  map.reserve(2 * plus.size());
  for (const da::ComplexSeries& component : plus) {
    map.emplace_back(component[degrees]);
    map.push_back(da::apply(tables_.exchange, component[degrees]));
    map.back().conjugate();
  }
  return map;
}

da::ComplexMap ComplexBasis::identity() const {
  da::ComplexMap plus;
  for (int plane = 0; plane < tables_.planes; ++plane)
    plus.push_back(da::ComplexSeries::variable(algebra_, 2 * plane));
  return plus;
}

}  // namespace tunescan::engine
