#include "engine/normal_form/real_form.hpp"

#include "engine/dynamics/flow.hpp"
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

Map rotations(const ComplexBasis& basis, const Spectrum& spectrum, const AmplitudeSeries& log_multiplier) {
  const da::Algebra& algebra = basis.algebra();
  ComplexMap plus = basis.identity();
  for (std::size_t plane = 0; plane < plus.size(); ++plane) {
    Lanes<Complex> linear = spectrum.eigenvalues[plane];
    for (int lane = 0; lane < algebra.lanes() && spectrum.of_field; ++lane)
      linear[lane] = exp(log_multiplier[plane][0][lane]);
    plus[plane] =
        plus[plane] * linear * exp(as_series(algebra, log_multiplier[plane], basis.tables().invariants));
  }
  return basis.to_real(plus);
}

Map with_resonant_terms(const ComplexBasis& basis, const NonlinearSteps& steps, const Spectrum& spectrum,
                        const Lanes<DoubleDouble>& time) {
  ComplexMap plus = basis.identity();
  const ComplexMap kept = basis.with_minus(steps.kept);
  for (std::size_t plane = 0; plane < plus.size(); ++plane) {
    plus[plane] *= spectrum.eigenvalues[plane];
    if (spectrum.of_field) {
      plus[plane] += steps.kept[plane];
    } else {
      apply_exp_lie(kept, plus[plane]);
    }
  }
  Map real = basis.to_real(plus);
  return spectrum.of_field ? std::move(flow(real, std::span(&time, 1)).front()) : std::move(real);
}

}  // namespace

Map real_transform(const ComplexBasis& basis, const NormalForm& form) {
  return compose(basis.to_real(composed_steps(basis, form.steps)), form.linear_step.from_displacements());
}

Map real_inverse_transform(const ComplexBasis& basis, const NormalForm& form) {
  return form.linear_step.to_displacements(basis.to_real(form.steps.inverse));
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

Map tunes_in_displacements(const Tables& tables, const AmplitudeSeries& log_multiplier,
                           const Map& transform) {
  const da::Algebra& algebra = transform.front().algebra();
  Map tunes;
  Map amplitudes(transform.size(), da::Series(algebra));
  for (int plane = 0; plane < tables.planes; ++plane) {
    da::ComplexSeries angle = as_series(algebra, log_multiplier[plane], tables.amplitude_monomials);
    angle.set(0, log_multiplier[plane].front());
    tunes.push_back(angle.imaginary() * (1 / (2 * da::pi)));
    for (const int v : {2 * plane, 2 * plane + 1})
      amplitudes[2 * plane].add_product(transform[v], transform[v]);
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
