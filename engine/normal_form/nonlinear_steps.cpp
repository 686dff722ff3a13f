// The paper conjugates the whole map at each step, which takes two compositions. Here only the inverse
// transform B and the nonlinear part W o B are carried along, each by one Lie series a step. Degree m of
//     R B + W o B = B o N
// then gives the terms S_m that the paper's map has after step m - 1.
#include "engine/normal_form/nonlinear_steps.hpp"

#include <algorithm>
#include <cassert>

#include "kernels/calculus.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexMap;
using da::ComplexSeries;
using da::only_degree;

// What the kept terms of lower degrees add to one component of B o N.
// For a field that is L_K B. For a map it is the sum of stages[k] = L_K^k (B o R) / k! from k = 1 on.
class Feedback {
 public:
  explicit Feedback(const Divisors& divisors) : divisors_(divisors) {}

  // Needs K through degree m - 1, and B settled through that degree.
  ComplexSeries at_degree(int m, const ComplexMap& kept, const ComplexSeries& inverse) {
    if (divisors_.spectrum.of_field) return lie_derivative<Complex>(kept, inverse, only_degree(m));
    const da::Algebra& algebra = inverse.algebra();
    if (stages_.empty()) stages_.emplace_back(algebra);
    stages_.front() += multiply_coefficients<Complex>(inverse[only_degree(m - 1)], divisors_.turning);
    ComplexSeries sum(algebra);
    for (int k = 1; k <= stages_.size(); ++k) {
      ComplexSeries next = lie_derivative<Complex>(kept, stages_[k - 1], only_degree(m));
      if (next.degrees().empty() && k > 1) break;
      next *= Complex(da::DoubleDouble(1) / k);
      if (k == stages_.size()) stages_.emplace_back(algebra);
      stages_[k] += next;
      sum += next;
    }
    return sum;
  }

  // The survivors of a step are L_K of the linear part of B o R.
  void add_survivors(const ComplexSeries& survivors) {
    if (!stages_.empty()) stages_[1] += survivors;
  }

 private:
  const Divisors& divisors_;
  ComplexMap stages_;
};

ComplexSeries surviving_part(const ComplexSeries& terms, const std::vector<Survivor>& survivors) {
  ComplexSeries part(terms.algebra());
  auto survivor = std::ranges::lower_bound(survivors, terms.first(), {}, &Survivor::monomial);
  for (; survivor != survivors.end() && survivor->monomial < terms.end(); ++survivor) {
    for (int lane = 0; lane < terms.algebra().lanes(); ++lane) {
      if (survivor->lanes[lane]) part.set(survivor->monomial, lane, terms.at(survivor->monomial, lane));
    }
  }
  return part;
}

// A map's survivors are its eigenvalue times those of K.
da::Lanes<Complex> field_per_survivor(const Spectrum& spectrum, int row, int lanes) {
  da::Lanes<Complex> factor = Complex(1.0);
  for (int lane = 0; lane < lanes && !spectrum.of_field; ++lane)
    factor[lane] = 1.0 / spectrum.of_row(row)[lane];
  return factor;
}

}  // namespace

NonlinearSteps nonlinear_steps(const ComplexBasis& basis, ComplexMap nonlinear, const Divisors& divisors) {
  const da::Algebra& algebra = basis.algebra();
  const int rows = divisors.spectrum.rows();
  assert(nonlinear.size() == rows && nonlinear.front()[da::up_to_degree(0)].degrees().empty());
  const ComplexMap zero(rows, ComplexSeries(algebra));
  NonlinearSteps steps{zero, zero, zero, basis.identity(rows), std::move(nonlinear)};
  std::vector<Feedback> feedback(rows, Feedback(divisors));
  std::vector<da::Lanes<Complex>> to_field(rows);
  for (int j = 0; j < rows; ++j) to_field[j] = field_per_survivor(divisors.spectrum, j, algebra.lanes());
  ComplexMap step = zero;  // -T_m
  for (int m = 2; m <= algebra.order(); ++m) {
    const ComplexMap kept = basis.with_minus(steps.kept);
    algebra.for_each(rows, [&](std::size_t j) {
      ComplexSeries terms(steps.forcing[j][only_degree(m)]);
      terms -= multiply_coefficients<Complex>(steps.inverse[j][only_degree(m)], divisors.values[j]);
      terms -= feedback[j].at_degree(m, kept, steps.inverse[j]);
      step[j] = multiply_coefficients<Complex>(terms, divisors.reciprocals[j]);
      const ComplexSeries survivors = surviving_part(terms, divisors.survivors[j]);
      feedback[j].add_survivors(survivors);
      steps.kept[j].add_scaled(survivors, to_field[j]);
      steps.generators[j] -= step[j];
      steps.terms[j] += terms;
    });
    const ComplexMap backward = basis.with_minus(step);
    algebra.for_each(2 * rows, [&](std::size_t i) {
      apply_exp_lie(backward, i < rows ? steps.inverse[i] : steps.forcing[i - rows]);
    });
  }
  return steps;
}

// exp(L_T) g is g o A, so the last step is applied first.
ComplexMap composed_steps(const ComplexBasis& basis, const NonlinearSteps& steps) {
  ComplexMap map = basis.identity(static_cast<int>(steps.generators.size()));
  for (int m = basis.algebra().order(); m >= 2; --m) {
    const ComplexMap generator = basis.with_minus(steps.generators, only_degree(m));
    basis.algebra().for_each(map.size(), [&](std::size_t j) { apply_exp_lie(generator, map[j]); });
  }
  return map;
}

}  // namespace tunescan::engine
