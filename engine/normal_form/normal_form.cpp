#include "engine/normal_form/normal_form.hpp"

#include "engine/dynamics/fixed_point.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

// Under the shift, the linear terms only give terms in the knobs alone, and all of those cancel.
da::ComplexMap diagonalise(const ComplexBasis& basis, const Map& map, const LinearTransform& linear,
                           const RealPlanes& real, Rounding rounding) {
  const Algebra& algebra = basis.algebra();
  Map inner = linear.to_displacements(da::identity_map<DoubleDouble>(algebra, static_cast<int>(map.size())));
  rounding.disturb(inner, 2);
  Map nonlinear = compose(restricted(map, da::from_degree(2)), inner);
  if (map.size() < algebra.variables()) {
    const Map of_knobs = compose(nonlinear, Map(map.size(), Series(algebra)));
    for (std::size_t v = 0; v < map.size(); ++v) nonlinear[v] -= of_knobs[v];
  }
  nonlinear = linear.to_normal * nonlinear;
  rounding.disturb(nonlinear, 3);
  return basis.to_complex(nonlinear, real);
}

}  // namespace

NormalForm normal_form(const ComplexBasis& basis, const Algebra& wide, const NormalFormInput& input) {
  // Section 4.1, the parameter dependent fixed point.
  Map shift = fixed_point_series(input.expansion, input.linear.is_flow);

  // Section 4.2, the linear transformation.
  LinearTransform linear_step = linear_transform(input.linear, std::move(shift));
  da::ComplexMap diagonalised =
      diagonalise(basis, input.subject, linear_step, input.spectrum.real, input.rounding);

  // Section 4.3, the nonlinear transformations, with the divisors of section 4.3.1.
  Divisors divisors = make_divisors(basis.algebra(), wide, input.spectrum, input.survivors);
  NonlinearSteps steps = nonlinear_steps(basis, diagonalised, divisors);

  // Section 4.5, the angle advancement. It needs nothing of section 4.4, the transformation back to real
  // space, so real_form.hpp does that only for those who ask.
  AmplitudeSeries rates = rates_of(basis.tables(), steps, input.spectrum);
  return {std::move(linear_step), std::move(diagonalised), std::move(divisors), std::move(steps),
          std::move(rates)};
}

}  // namespace tunescan::engine
