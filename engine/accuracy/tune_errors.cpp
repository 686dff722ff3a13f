// docs/accuracy.md gives the method.
#include "engine/accuracy/tune_errors.hpp"

#include <algorithm>

#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

struct TermState {
  double difference = 0;
  double size = 0;
  double summed = 0;
  double share = 1;  // of the summed terms that is left in the coefficient
};

// Noise grows from term to term, so a term has at least the relative noise of those before it.
double inherited_noise(const TermState& before, const TermState& term) {
  if (!(before.difference < threshold::all_noise * before.summed))
    return 0;  // a class of nothing but noise passes none on
  return before.difference * std::min(term.summed / before.summed, term.size / before.size);
}

// A difference far above the known noise has a new source, of which it is the only sample.
double error_from(double difference, double known_noise) {
  if (std::isnan(difference)) return da::infinity;
  return threshold::safety *
         std::max({known_noise, difference,
                   threshold::new_noise_safety * (difference - threshold::new_noise * known_noise)});
}

// The factor by which the given nonlinearity makes a term grow for each power of r^2.
double natural_growth(const Tables& tables, const TermScales& scales, int degree, int lane, double linear) {
  double growth = 0;
  for (int d = 2; d <= degree; ++d) {
    growth =
        std::max(growth, std::pow(scales.given.of(tables.shape->start(d), lane) / linear, 2.0 / (d - 1)));
  }
  return growth;
}

// The size that a term would have if nothing cancelled. A knob or an amplitude that changes nothing is taken
// to be of order 1.
double natural_size(const Tables& tables, const TermScales& scales, std::size_t term, int lane,
                    double linear) {
  double growth = natural_growth(tables, scales, tables.terms[term].degree + 1, lane, linear);
  if (growth == 0 && scales.exact_input) growth = 1;
  double size = 0;
  double factor = 1;
  for (; term > 0; term = tables.predecessors[term].front()) {  // which takes the powers of r^2 off first
    const std::size_t monomial = tables.tune_monomial(0, term);
    size = std::max(size, factor * scales.overall.of(monomial, lane));
    if (tables.phase_degree(monomial) > 1) factor *= growth;
  }
  return std::max(size, factor * linear);
}

// Both twins underflow alike, so their difference does not show it.
bool underflows(const Tables& tables, const TermScales& scales, std::size_t term, int lane, double linear) {
  return natural_growth(tables, scales, tables.terms[term].degree + 1, lane, linear) > 0 &&
         natural_size(tables, scales, term, lane, linear) < threshold::smallest_safe;
}

}  // namespace

TermScales::TermScales(const Tables& tables, const da::ComplexMap& forcing,
                       const da::ComplexMap& forcing_noise, const da::ComplexMap& nonlinear,
                       const da::ComplexMap& nonlinear_noise)
    : overall(forcing, forcing_noise, tables.by_phase_degree),
      given(nonlinear, nonlinear_noise, tables.by_phase_degree) {
  for (int plane = 0; plane < tables.planes; ++plane) {
    own.emplace_back(std::span(forcing).subspan(plane, 1), std::span(forcing_noise).subspan(plane, 1),
                     tables.by_plane_degrees);
  }
}

TuneErrors estimate_errors(const Tables& tables, const AmplitudeSeries& log_multiplier,
                           const AmplitudeSeries& twin, const TermScales& scales,
                           const da::Lanes<da::DoubleDouble>& time, ErrorGoal goal,
                           const da::Algebra& algebra) {
  const double least_noise =
      algebra.epsilon() / 2;  // the twin shares some roundings, those of the divisors too
  TuneErrors errors{{log_multiplier.size(), std::vector<da::Lanes<double>>(tables.terms.size())},
                    da::max_order,
                    da::max_order};
  std::vector<TermState> states(tables.terms.size());
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (int lane = 0; lane < algebra.lanes(); ++lane) {
      const double duration = magnitude(time[lane]);
      const double linear = magnitude(log_multiplier[plane][0][lane].im);
      for (std::size_t t = 0; t < states.size(); ++t) {
        const std::size_t monomial = tables.tune_monomial(plane, t);
        const da::Complex value = log_multiplier[plane][t][lane];
        const da::Complex difference = value - twin[plane][t][lane];
        TermState& term = states[t] = {magnitude(difference.re) + magnitude(difference.im),
                                       magnitude(value.im), scales.own[plane].of(monomial, lane) * duration};
        double known_noise = least_noise * std::min(term.summed, threshold::assumed_cancellation * term.size);
        double expected_share = 0;
        for (const std::size_t before : tables.predecessors[t]) {
          known_noise = std::max(known_noise, inherited_noise(states[before], term));
          expected_share = std::max(expected_share, threshold::least_share * states[before].share);
        }
        const double scale = std::max(term.size, expected_share * term.summed);
        if (scale < term.summed) term.share = scale / term.summed;
        const double error = errors.absolute[plane][t][lane] =
            error_from(term.difference, known_noise) + goal.storage * term.size;
        const int degree = tables.terms[t].degree + 1;
        if (!isfinite(value)) errors.finite_through[lane] = std::min(errors.finite_through[lane], degree - 1);
        if (t > 0 && term.size < threshold::smallest_safe &&
            underflows(tables, scales, t, lane, linear / duration)) {
          errors.in_range_through[lane] = std::min(errors.in_range_through[lane], degree - 1);
          errors.met_through[lane] = std::min(errors.met_through[lane], degree - 1);
          errors.absolute[plane][t][lane] = std::max(error, term.size);
        }
        if (error <= goal.tolerance * scale || degree > errors.met_through[lane]) continue;
        const bool zero =
            t > 0 && term.size <= threshold::errors_from_zero * error &&
            error <= goal.tolerance * duration * natural_size(tables, scales, t, lane, linear / duration);
        if (!zero) errors.met_through[lane] = degree - 1;
      }
    }
  }
  return errors;
}

}  // namespace tunescan::engine
