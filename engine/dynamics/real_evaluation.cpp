#include "engine/dynamics/real_evaluation.hpp"

#include <array>

namespace tunescan::engine {

Series blank_series(const Algebra& algebra) {
  Series series(algebra);
  series.claim({1, algebra.order()});
  return series;
}

RealEvaluation::RealEvaluation(const Recipe& recipe, const Evaluator& evaluate, int inputs)
    : recipe_(recipe), inputs_(inputs), euler_(recipe.series_count) {
  const Algebra& algebra = evaluate.algebra;
  const int first_knob = evaluate.model().components();
  for (int i = 0; i < recipe.series_count; ++i) {
    const int variable = first_knob + i - inputs;
    const bool knob = i >= inputs && variable < algebra.variables();
    series_.push_back(knob ? evaluate.variable(variable) : blank_series(algebra));
    if (knob) series_.back().cover(da::from_degree(1));
  }
  const auto add_sum = [&](Series& out, const Recipe::Terms& terms) {
    da::Combination& sum = sums_.emplace_back(out, nullptr);
    for (const Recipe::Term& term : terms) sum.add(series_[term.series].data(), 0);
  };
  for (const Recipe::Sum& sum : recipe.sums) add_sum(series_[sum.series], sum.terms);
  for (const Recipe::Terms& terms : recipe.equations)
    add_sum(results_.emplace_back(blank_series(algebra)), terms);
  for (const Recipe::Product& product : recipe.products) {
    if (product.rule == Recipe::Rule::chain) euler_[product.left].emplace(algebra);
  }
}

void RealEvaluation::restart(const FactorValues& factors) {
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    const Recipe::Terms& terms =
        i < recipe_.sums.size() ? recipe_.sums[i].terms : recipe_.equations[i - recipe_.sums.size()];
    for (std::size_t k = 0; k < terms.size(); ++k) sums_[i].set_factor(k, factors[terms[k].factor]);
  }
  for (int i = 0; i < inputs_; ++i) {
    series_[i].keep(da::no_degrees);
    series_[i].cover(da::from_degree(1));
  }
  for (std::optional<Series>& series : euler_) {
    if (series) series->keep(da::no_degrees);
  }
}

void RealEvaluation::compute_forcing(int m) {
  for (const Recipe::Product& product : recipe_.products) {
    const bool square = product.rule == Recipe::Rule::half_square;
    const bool chain = product.rule == Recipe::Rule::chain;
    const Series& left =
        chain ? euler_[product.left].value() : series_[square ? product.right : product.left];
    Series& out = series_[product.series];
    out.write_products(
        std::array{da::Product<DoubleDouble>{left[{1, m - 1}], series_[product.right][{1, m - 1}]}}, m,
        false);
    if (square || chain) out.scale_degree(m, square ? DoubleDouble(0.5) : DoubleDouble(1) / m);
  }
  for (const da::Combination& sum : sums_) sum.compute(m);
}

void RealEvaluation::absorb(int m) {
  for (std::size_t i = 0; i < recipe_.sums.size(); ++i) sums_[i].compute(m);
  for (std::size_t i = 0; i < euler_.size(); ++i) {
    if (std::optional<Series>& series = euler_[i])
      series->add_scaled(series_[i][da::only_degree(m)], DoubleDouble(m));
  }
}

}  // namespace tunescan::engine
