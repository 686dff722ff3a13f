// docs/accuracy.md gives the method, and the measurements that set these constants.
#include "engine/normal_form/tune_errors.hpp"

#include <algorithm>

namespace tunescan::engine {
namespace {

// The difference to the twin is one sample of the noise, and may be small by chance.
constexpr double safety = 4;
// A coefficient is judged as if it had at least this share of the size that the terms before it lead one to
// expect.
constexpr double least_share = 0.1;

struct TermState {
  double difference = 0;
  double size = 0;
  double summed = 0;
  double share = 1;  // of the summed terms that is left in the coefficient
};

// Noise grows from term to term, so a term has at least the relative noise of those before it.
double inherited_noise(const TermState& before, const TermState& term) {
  if (!(before.difference < 1e-3 * before.summed)) return 0;  // a class of nothing but noise passes none on
  return before.difference * std::min(term.summed / before.summed, term.size / before.size);
}

}  // namespace

TermScales::TermScales(const Tables& tables, const NormalForm& form, const da::ComplexMap& given,
                       const da::ComplexMap& given_twin)
    : overall(form.forcing, tables.by_phase_degree), linear_through(1) {
  da::ComplexMap differences;
  for (int plane = 0; plane < tables.planes; ++plane) {
    own.emplace_back(std::span(form.forcing).subspan(plane, 1), tables.by_plane_degrees);
    differences.push_back(given[plane] - given_twin[plane]);
  }
  const ClassSizes signal(given, tables.by_phase_degree);
  const ClassSizes noise(differences, tables.by_phase_degree);
  for (int lane = 0; lane < given.front().algebra().lanes(); ++lane) {
    for (int& degree = linear_through[lane]; degree < tables.shape->order(); ++degree) {
      const std::size_t without_knobs = tables.shape->start(degree + 1);
      if (signal.of(without_knobs, lane) > 30 * noise.of(without_knobs, lane)) break;
    }
  }
}

TuneErrors estimate_errors(const Tables& tables, const Advance& advance, const Advance& twin,
                           const TermScales& scales, const da::Lanes<da::Real>& time, ErrorGoal goal,
                           int lanes) {
  TuneErrors errors{{advance.size(), std::vector<da::Lanes<double>>(tables.terms.size())}, da::max_order};
  std::vector<TermState> states(tables.terms.size());
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      for (std::size_t t = 0; t < states.size(); ++t) {
        const std::size_t monomial = tables.tune_monomial(plane, t);
        const da::Complex value = advance[plane][t][lane];
        const da::Complex difference = value - twin[plane][t][lane];
        const double duration = magnitude(time[lane]);
        TermState& term = states[t] = {magnitude(difference.re) + magnitude(difference.im),
                                       magnitude(value.im), scales.own[plane].of(monomial, lane) * duration};
        double noise = std::isnan(term.difference) ? da::infinity : term.difference;
        double expected_share = 0;
        for (const std::size_t before : tables.predecessors[t]) {
          noise = std::max(noise, inherited_noise(states[before], term));
          expected_share = std::max(expected_share, least_share * states[before].share);
        }
        const double scale = std::max(term.size, expected_share * term.summed);
        if (scale < term.summed) term.share = scale / term.summed;
        const double error = errors.absolute[plane][t][lane] = safety * noise + goal.storage * term.size;

        const int degree = tables.terms[t].degree + 1;
        const bool knob_free = tables.phase_degree(monomial) == degree;
        const bool zero =
            t > 0 && ((term.size <= 10 * error &&
                       error <= goal.tolerance * scales.overall.of(monomial, lane) * duration) ||
                      (knob_free && degree <= scales.linear_through[lane]));
        if (zero || error <= goal.tolerance * scale) continue;
        errors.met_through[lane] = std::min(errors.met_through[lane], degree - 1);
      }
    }
  }
  return errors;
}

}  // namespace tunescan::engine
