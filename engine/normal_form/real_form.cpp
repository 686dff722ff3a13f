#include "engine/normal_form/real_form.hpp"

#include "engine/dynamics/flow.hpp"
#include "engine/normal_form/advance.hpp"
#include "kernels/calculus.hpp"
#include "kernels/coefficientwise.hpp"
#include "kernels/functions.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexMap;
using da::DoubleDouble;
using da::Lanes;
using da::Map;

// The logarithm of the factor by which the normal map multiplies a row's coordinate, but for a reflection.
std::vector<Lanes<Complex>> logarithm_of_row(const Spectrum& spectrum, const AmplitudeSeries& log_multiplier,
                                             int row) {
  const int planes = static_cast<int>(log_multiplier.size());
  std::vector<Lanes<Complex>> terms = log_multiplier[row % planes];
  for (int lane = 0; lane < da::batch_lanes && !spectrum.real.empty(); ++lane) {
    for (Lanes<Complex>& term : terms) {
      if (spectrum.is_real(row % planes, lane)) {
        term[lane] = row < planes ? 2 * term[lane].re - term[lane].im : term[lane].im;
      } else if (row >= planes) {
        term[lane] = conj(term[lane]);
      }
    }
  }
  return terms;
}

Map rotations(const ComplexBasis& basis, const Spectrum& spectrum, const AmplitudeSeries& log_multiplier) {
  const da::Algebra& algebra = basis.algebra();
  const Tables& tables = basis.tables();
  const da::Algebra radial(tables.radial_shape, {algebra.lanes(), algebra.double_double(), algebra.target()});
  ComplexMap rows(spectrum.rows(), da::ComplexSeries(algebra));
  for (int row = 0; row < rows.size(); ++row) {
    const std::vector<Lanes<Complex>> logarithm = logarithm_of_row(spectrum, log_multiplier, row);
    Lanes<Complex> linear = spectrum.of_row(row);
    for (int lane = 0; lane < algebra.lanes() && spectrum.of_field; ++lane)
      linear[lane] = exp(logarithm[0][lane]);
    const da::ComplexSeries factor = exp(as_series(radial, logarithm, tables.radial_monomials)) * linear;
    for (std::size_t term = 0; term < tables.terms.size(); ++term)
      rows[row].set(tables.tune_monomial(row, term), factor.at(tables.radial_monomials[term]));
  }
  return basis.to_real(rows, spectrum.real);
}

Map with_resonant_terms(const ComplexBasis& basis, const NonlinearSteps& steps, const Spectrum& spectrum,
                        const Lanes<DoubleDouble>& time) {
  ComplexMap rows = basis.identity(spectrum.rows());
  const ComplexMap kept = basis.with_minus(steps.kept);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows[row] *= spectrum.of_row(row);
    if (spectrum.of_field) {
      rows[row] += steps.kept[row];
    } else {
      apply_exp_lie(kept, rows[row]);
    }
  }
  Map real = basis.to_real(rows, spectrum.real);
  return spectrum.of_field ? std::move(flow(real, std::span(&time, 1)).front()) : std::move(real);
}

}  // namespace

Map real_transform(const ComplexBasis& basis, const NormalForm& form) {
  return compose(basis.to_real(composed_steps(basis, form.steps), form.divisors.spectrum.real),
                 form.linear_step.from_displacements());
}

Map real_inverse_transform(const ComplexBasis& basis, const NormalForm& form) {
  return form.linear_step.to_displacements(basis.to_real(form.steps.inverse, form.divisors.spectrum.real));
}

Map normal_map(const ComplexBasis& basis, const NormalForm& form, const AmplitudeSeries& log_multiplier,
               const Lanes<DoubleDouble>& time) {
  Map map = rotations(basis, form.divisors.spectrum, log_multiplier);
  if (const da::LaneMask lanes = lanes_with_resonances(form.divisors.survivors); lanes.any()) {
    const Map whole = with_resonant_terms(basis, form.steps, form.divisors.spectrum, time);
    for (std::size_t c = 0; c < map.size(); ++c) assign_lanes<DoubleDouble>(map[c], whole[c], lanes);
  }
  return map;
}

Map tunes_in_displacements(const Tables& tables, const Linearisation& linear,
                           const AmplitudeSeries& log_multiplier, const Map& transform) {
  const da::Algebra& algebra = transform.front().algebra();
  Map tunes;
  Map amplitudes(transform.size(), da::Series(algebra));
  for (int plane = 0; plane < tables.planes; ++plane) {
    da::Series angle(algebra);
    for (std::size_t term = 0; term < tables.terms.size(); ++term) {
      for (int lane = 0; lane < algebra.lanes(); ++lane)
        angle.set(tables.amplitude_monomials[term], lane,
                  advance_of(linear, log_multiplier, plane, term, lane).angle);
    }
    tunes.push_back(angle * (1 / (2 * da::pi)));
    for (const int v : {2 * plane, 2 * plane + 1})
      amplitudes[2 * plane].add_product(transform[v], transform[v]);
    da::LaneMask real;
    for (int lane = 0; lane < algebra.lanes(); ++lane) real[lane] = linear.modes[lane].is_real(plane);
    if (real.any()) {
      assign_lanes<DoubleDouble>(amplitudes[2 * plane],
                                 transform[2 * plane] * transform[2 * plane + 1] * DoubleDouble(2), real);
    }
  }
  return compose(tunes, amplitudes);
}

// Tune terms are known below the order. At the order itself one is missing unless, without knobs, it is odd.
bool determines_tune_at(const Tables& tables, int order, std::size_t monomial) {
  if (monomial < tables.shape->start(order)) return true;
  return order % 2 == 1 && monomial < tables.shape->start(order + 1) &&
         tables.phase_degree(monomial) == order;
}

}  // namespace tunescan::engine
