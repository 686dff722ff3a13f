#include "engine/normal_form/by_degree/evaluation.hpp"

#include <algorithm>
#include <array>

#include "engine/dynamics/real_evaluation.hpp"

namespace tunescan::engine {
namespace {

// The derivative of a sum of the equations by each series, with the later sums following it.
std::vector<Lanes<DoubleDouble>> sensitivities(const Recipe& recipe, const FactorValues& factors,
                                               const Point& weights, int lanes) {
  std::vector<Lanes<DoubleDouble>> by_series(recipe.series_count);
  const auto pass_back = [&](const Recipe::Terms& terms, const Lanes<DoubleDouble>& weight) {
    for (const Recipe::Term& term : terms) {
      for (int lane = 0; lane < lanes; ++lane)
        by_series[term.series][lane] += weight[lane] * factors[term.factor][lane];
    }
  };
  for (std::size_t v = 0; v < weights.size(); ++v) pass_back(recipe.equations[v], weights[v]);
  std::for_each(recipe.sums.rbegin(), recipe.sums.rend(),
                [&](const auto& sum) { pass_back(sum.terms, by_series[sum.series]); });
  return by_series;
}

}  // namespace

DegreeEvaluation::DegreeEvaluation(const Recipe& recipe, const Tables& tables, const Evaluator& evaluate)
    : recipe_(recipe),
      tables_(tables),
      evaluate_(evaluate),
      algebra_(evaluate.algebra),
      exchanged_(recipe.series_count),
      parts_(recipe.series_count),
      euler_parts_(recipe.series_count) {}

da::Combination& DegreeEvaluation::new_sum(std::vector<da::Combination>& list, double* out) {
  return list.emplace_back(algebra_, out, tables_.exchange.sources.data());
}

void DegreeEvaluation::connect(const FactorValues& factors, const Linearisation& linear,
                               const da::ComplexMap& inverse, da::ComplexMap& forcing) {
  series_.reserve(recipe_.series_count);
  for (int i = 0; i < recipe_.series_count; ++i) {
    const bool knob = i >= 2 * tables_.planes && i < algebra_.variables();
    series_.push_back(knob ? evaluate_.variable(i) : blank_series(algebra_));
    if (knob) series_.back().cover(da::from_degree(1));
  }
  connect_displacements(linear, inverse);
  for (const Recipe::Sum& sum : recipe_.sums) {
    da::Combination& combination = new_sum(after_, series_[sum.series].storage());
    for (const Recipe::Term& term : sum.terms)
      combination.add(series_[term.series].data(), factors[term.factor]);
  }
  prepare_operands();
  connect_forcing(factors, linear, forcing);
}

// With z = q + i p, and ' for the exchange: 2 q = re + im + re' - im', and 2 p = im - re + re' + im'.
void DegreeEvaluation::connect_displacements(const Linearisation& linear, const da::ComplexMap& inverse) {
  std::vector<bool> used(recipe_.series_count);
  for (const Recipe::Sum& sum : recipe_.sums) {
    for (const Recipe::Term& term : sum.terms) used[term.series] = true;
  }
  for (const Recipe::Product& product : recipe_.products) {
    used[product.right] = true;
    if (product.rule != Recipe::Rule::half_square) used[product.left] = true;
  }
  for (int v = 0; v < 2 * tables_.planes; ++v) {
    if (!used[v]) continue;
    const Lanes<DoubleDouble> unit = evaluate_.unit(v);
    da::Combination& displacement = new_sum(after_, series_[v].storage());
    for (int plane = 0; plane < tables_.planes; ++plane) {
      Lanes<DoubleDouble> sum;
      Lanes<DoubleDouble> difference;
      Lanes<DoubleDouble> opposite;
      for (int lane = 0; lane < algebra_.lanes(); ++lane) {
        const da::Matrix& matrix = linear.modes[lane].from_normal;
        sum[lane] = (matrix(v, 2 * plane) + matrix(v, 2 * plane + 1)) * (0.5 * unit[lane].hi);
        difference[lane] = (matrix(v, 2 * plane) - matrix(v, 2 * plane + 1)) * (0.5 * unit[lane].hi);
        opposite[lane] = -difference[lane];
      }
      const double* real = inverse[plane].data(0);
      const double* imaginary = inverse[plane].data(1);
      displacement.add(real, difference)
          .add(imaginary, sum)
          .add(real, sum, true)
          .add(imaginary, opposite, true);
    }
  }
}

void DegreeEvaluation::prepare_operands() {
  const std::uint32_t* exchange = tables_.exchange.sources.data();
  for (const Recipe::Product& product : recipe_.products) {
    if (!exchanged_[product.right]) {
      new_sum(after_, exchanged_[product.right].emplace(blank_series(algebra_)).storage())
          .add(series_[product.right].data(), 1, true);
    }
    const int left = product.rule == Recipe::Rule::half_square ? product.right : product.left;
    std::optional<Parts>& parts = (product.rule == Recipe::Rule::chain ? euler_parts_ : parts_)[left];
    if (parts) continue;
    Series real = blank_series(algebra_);
    Series imaginary = blank_series(algebra_);
    da::Combination make_real(real, exchange);
    da::Combination make_imaginary(imaginary, exchange);
    make_real.add(series_[left].data(), 0.5).add(series_[left].data(), 0.5, true);
    make_imaginary.add(series_[left].data(), 0.5).add(series_[left].data(), -0.5, true);
    parts.emplace(
        Parts{std::move(real), std::move(imaginary), std::move(make_real), std::move(make_imaginary)});
  }
}

// For the components q and p of a plane, with s = (q + p) / 2 and d = (q - p) / 2: q + i p = d + s' + i (s -
// d').
void DegreeEvaluation::connect_forcing(const FactorValues& factors, const Linearisation& linear,
                                       da::ComplexMap& forcing) {
  const int components = 2 * tables_.planes;
  for (int i = 0; i < 2; ++i) scratch_.push_back(blank_series(algebra_));
  for (int plane = 0; plane < tables_.planes; ++plane) {
    for (const int i : {0, 1}) {
      Point weights(components);
      for (int v = 0; v < components; ++v) {
        const Lanes<DoubleDouble> unit = evaluate_.unit(v);
        for (int lane = 0; lane < algebra_.lanes(); ++lane) {
          const da::Matrix& matrix = linear.modes[lane].to_normal;
          weights[v][lane] =
              (matrix(2 * plane, v) + (i == 0 ? matrix(2 * plane + 1, v) : -matrix(2 * plane + 1, v))) *
              (0.5 / unit[lane].hi);
        }
      }
      const std::vector<Lanes<DoubleDouble>> by_series =
          sensitivities(recipe_, factors, weights, algebra_.lanes());
      da::Combination& sum = new_sum(before_, scratch_[i].storage());
      for (int knob = components; knob < algebra_.variables(); ++knob)
        sum.add(series_[knob].data(), by_series[knob]);
      for (const Recipe::Product& product : recipe_.products)
        sum.add(series_[product.series].data(), by_series[product.series]);
    }
    new_sum(before_, forcing[plane].storage(0)).add(scratch_[1].data(), 1).add(scratch_[0].data(), 1, true);
    new_sum(before_, forcing[plane].storage(1)).add(scratch_[0].data(), 1).add(scratch_[1].data(), -1, true);
  }
}

void DegreeEvaluation::multiply(const Recipe::Product& product, int m) {
  Series& out = series_[product.series];
  const bool square = product.rule == Recipe::Rule::half_square;
  const Parts& left =
      *(product.rule == Recipe::Rule::chain ? euler_parts_ : parts_)[square ? product.right : product.left];
  const auto terms = [&](da::Degrees degrees) {
    const da::Degrees rest{m - degrees.high, m - degrees.low};
    return std::array{da::Product<DoubleDouble>{left.real[degrees], series_[product.right][rest]},
                      da::Product<DoubleDouble>{left.imaginary[degrees], (*exchanged_[product.right])[rest]}};
  };
  if (!square) {
    out.write_products(terms({1, m - 1}), m, false);
    if (product.rule == Recipe::Rule::chain) out.scale_degree(m, DoubleDouble(1) / m);
    return;
  }
  // Each pair of unequal degrees is taken once.
  if (m % 2 == 0) {
    out.write_products(terms(da::only_degree(m / 2)), m, false);
    out.scale_degree(m, 0.5);
  }
  out.write_products(terms({1, (m - 1) / 2}), m, m % 2 == 0);
}

void DegreeEvaluation::compute_forcing(int m) {
  algebra_.for_each(recipe_.products.size(), [&](std::size_t i) { multiply(recipe_.products[i], m); });
  for (const da::Combination& sum : before_) sum.compute(m);
}

void DegreeEvaluation::absorb(int m) {
  for (const da::Combination& sum : after_) sum.compute(m);
  for (std::optional<Parts>& parts : euler_parts_) {
    if (!parts) continue;
    for (const int i : {0, 1}) {
      parts->make_real.set_factor(i, 0.5 * m);
      parts->make_imaginary.set_factor(i, i == 0 ? 0.5 * m : -0.5 * m);
    }
  }
  for (const auto* list : {&parts_, &euler_parts_}) {
    for (const std::optional<Parts>& parts : *list) {
      if (!parts) continue;
      parts->make_real.compute(m);
      parts->make_imaginary.compute(m);
    }
  }
}

}  // namespace tunescan::engine
