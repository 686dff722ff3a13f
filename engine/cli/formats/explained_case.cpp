#include "engine/cli/formats/explained_case.hpp"

#include <algorithm>

#include "engine/normal_form/real_form.hpp"
#include "kernels/calculus.hpp"
#include "kernels/coefficientwise.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexMap;

Problem on_map_route(Problem problem, int order) {
  problem.route = Route::map;
  problem.precision = Precision::double_double;
  problem.orders = {order};
  problem.lie_steps_only = true;
  return problem;
}

DoubleDouble without_noise(DoubleDouble value, double noise) {
  return magnitude(value) < noise ? DoubleDouble() : value;
}
Complex without_noise(Complex value, double noise) {
  return {without_noise(value.re, noise), without_noise(value.im, noise)};
}

// `inputs` and `outputs` are the sizes of the variables and components, 1 if empty, so that units do not
// matter.
template <class T>
da::BasicMap<T> cleaned(const Tables& tables, da::BasicMap<T> map, const std::vector<double>& inputs = {},
                        const std::vector<double>& outputs = {}) {
  constexpr double rounding = 1e-26;
  const auto weight = [&](std::size_t c, std::size_t monomial) {
    double product = outputs.empty() ? 1 : 1 / outputs[c];
    for (std::size_t v = 0; v < inputs.size(); ++v)
      product *= std::pow(inputs[v], tables.shape->powers(monomial)[v]);
    return product;
  };
  // The monomials that scale alike with the overall amplitude and with every knob.
  const auto class_of = [&](std::size_t monomial) {
    PowerList powers(tables.shape->powers(monomial).begin(), tables.shape->powers(monomial).end());
    std::fill_n(powers.begin(), 2 * tables.planes, 0);
    powers[0] = tables.phase_degree(monomial);
    return tables.shape->index(powers);
  };
  std::vector<double> largest(tables.shape->size());
  for (std::size_t c = 0; c < map.size(); ++c) {
    for (std::size_t i = map[c].first(); i < map[c].end(); ++i) {
      double& size = largest[class_of(i)];
      size = std::max(size, magnitude(map[c].at(i, 0)) * weight(c, i));
    }
  }
  for (std::size_t c = 0; c < map.size(); ++c) {
    for (std::size_t i = map[c].first(); i < map[c].end(); ++i) {
      const double noise = rounding * largest[class_of(i)] / weight(c, i);
      map[c].set(i, 0, without_noise(map[c].at(i, 0), noise));
    }
  }
  return map;
}

ComplexMap linear_map(const Algebra& algebra, const da::BasicMatrix<Complex>& matrix) {
  return Lanes<da::BasicMatrix<Complex>>(matrix) * da::identity_map<Complex>(algebra, matrix.size());
}

// The paper's A_real, with `matrix` after it.
da::BasicMatrix<Complex> from_complex(const Modes& modes) {
  const da::Matrix& matrix = modes.from_normal;
  da::BasicMatrix<Complex> result(matrix.size());
  const DoubleDouble half_root = sqrt(DoubleDouble(0.5));
  for (int row = 0; row < matrix.size(); ++row) {
    for (int q = 0; q < matrix.size(); q += 2) {
      result(row, q) = {matrix(row, q) * half_root, -matrix(row, q + 1) * half_root};
      result(row, q + 1) = conj(result(row, q));
      if (!modes.is_real(q / 2)) continue;
      for (const int v : {q, q + 1}) result(row, v) = matrix(row, v);
    }
  }
  return result;
}

}  // namespace

ExplainedCase::ExplainedCase(Problem problem, const Row& row, int order)
    : setup_(on_map_route(std::move(problem), order)),
      tables_(setup_.tables),
      workspace_(tables_, 1, da::available_simd_targets().back(), {}),
      batch_(setup_, workspace_, true, Point(row.parameters.begin(), row.parameters.end()),
             {row.times.front()}),
      solution_(batch_, 0) {}

std::vector<double> ExplainedCase::displacement_sizes() const {
  std::vector<double> sizes(setup_.model.components());
  for (int row = 0; row < sizes.size(); ++row) {
    for (int column = 0; column < sizes.size(); ++column)
      sizes[row] += magnitude(modes().from_normal(row, column));
  }
  return sizes;
}

Map ExplainedCase::map() const {
  Map map = solution_.map();
  if (has_tunes(status())) map = cleaned(tables_, map, displacement_sizes(), displacement_sizes());
  for (std::size_t c = 0; c < map.size(); ++c) map[c] += batch_.linear().fixed.point[c];
  return map;
}

ComplexMap ExplainedCase::linear_step() const {
  return cleaned(tables_, linear_map(workspace_.wide, inverse(from_complex(modes()))), displacement_sizes());
}

ComplexMap ExplainedCase::linear_step_inverse() const {
  return cleaned(tables_, linear_map(workspace_.wide, from_complex(modes())), {}, displacement_sizes());
}

const NormalForm& ExplainedCase::form() const {
  solution_.tunes();
  return batch_.normal_form(0);
}

ComplexMap ExplainedCase::in_paper_scale(const ComplexMap& plus, bool in_batch_units) const {
  ComplexMap map = workspace_.wide_basis.with_minus(plus);
  const Exponents units = negated(batch_.units().normal(2 * tables_.planes));
  for (da::ComplexSeries& component : map) {
    if (!in_batch_units) break;
    const Map parts = rescaled({Series(component.real()), Series(component.imaginary())}, units, units);
    component = make_complex(parts[0], parts[1]);
  }
  for (da::ComplexSeries& component : map) {
    for (std::size_t i = component.first(); i < component.end(); ++i) {
      component.set(i, 0, component.at(i, 0) * tables_.to_paper_scale(i));
    }
  }
  return cleaned(tables_, map);
}

ComplexMap ExplainedCase::diagonalised() const {
  ComplexMap plus = form().diagonalised;
  const Spectrum& spectrum = form().divisors.spectrum;
  for (int row = 0; row < spectrum.rows(); ++row)
    plus[row].set(1 + tables_.variable_of(row), spectrum.of_row(row));
  return in_paper_scale(plus);
}

ComplexMap ExplainedCase::terms(int m) const {
  return in_paper_scale(restricted(form().steps.terms, da::only_degree(m)));
}

ComplexMap ExplainedCase::generator(int m) const {
  return in_paper_scale(restricted(form().steps.generators, da::only_degree(m)));
}

ComplexMap ExplainedCase::beyond_generator(int m) const {
  const ComplexBasis& basis = workspace_.wide_basis;
  const ComplexMap field = basis.with_minus(form().steps.generators, da::only_degree(m));
  ComplexMap plus = basis.identity(form().divisors.spectrum.rows());
  for (da::ComplexSeries& component : plus) apply_exp_lie(field, component);
  return in_paper_scale(restricted(plus, da::from_degree(m + 1)));
}

ComplexMap ExplainedCase::complex_normal_map() const {
  return in_paper_scale(workspace_.wide_basis.to_complex(normal_map(), form().divisors.spectrum.real), false);
}

Map ExplainedCase::normal_map() const { return cleaned(tables_, solution_.normal_map()); }

Map ExplainedCase::transform() const { return cleaned(tables_, solution_.transform(), displacement_sizes()); }

Map ExplainedCase::tunes_in_displacements() const {
  Map tunes = solution_.original_tunes();
  const int order = std::min(tables_.shape->order(), resonance().degree);
  for (Series& tune : tunes) {
    for (std::size_t i = tune.first(); i < tune.end(); ++i) {
      if (!determines_tune_at(tables_, order, i)) tune.set(i, 0, 0.0);
    }
  }
  return cleaned(tables_, tunes, displacement_sizes());
}

}  // namespace tunescan::engine
