#include "engine/solver/replica.hpp"

#include "engine/dynamics/flow.hpp"

namespace tunescan::engine {

Replica::Replica(const BatchSetting& setting, Rounding rounding)
    : setting_(setting),
      rounding_(rounding),
      cases_(setting.setup.model, setting.parameters, setting.basis.algebra().lanes(), rounding),
      units_(setting.basis.algebra().variables()) {}

void Replica::linearise(const std::optional<Point>& guess) {
  const Rounding rounding{rounding_.twin, !setting_.basis.algebra().double_double()};
  linear_ = engine::linearise({cases_, setting_.workspace.linear, rounding},
                              guess ? *guess : cases_.model().dynamics->guess(cases_),
                              setting_.setup.problem.saddles);
}

void Replica::set_units(const Units& units) {
  units_ = units;
  scaled_linear_ = units.any() ? std::optional(in_units(*linear_, units)) : std::nullopt;
  expansion_.clear();
  flow_maps_.clear();
}

const Map& Replica::expansion() {
  if (expansion_.empty())
    expansion_ = expand_about_fixed_point(evaluator(setting_.basis.algebra()), scaled_linear());
  return expansion_;
}

const Map& Replica::map(std::size_t time) {
  if (!linear_->is_flow) return expansion();
  if (flow_maps_.empty()) flow_maps_ = flow(expansion(), setting_.times, {}, rounding_);
  return flow_maps_[time];
}

Spectrum Replica::spectrum(std::size_t time) const {
  return setting_.field_route ? linear_->spectrum() : linear_->spectrum_of_map(setting_.times[time]);
}

NormalForm Replica::normal_form(std::size_t time, const Survivors& survivors) {
  const Map& subject = setting_.field_route ? expansion() : map(time);
  return engine::normal_form(setting_.basis, setting_.workspace.wide,
                             {expansion(), subject, scaled_linear(), spectrum(time), survivors, rounding_});
}

Parameterization Replica::parameterization(const Survivors& resonances, int order) const {
  const SolverSetup& setup = setting_.setup;
  return parameterize({setup.tables, *setup.harmonics, *setup.recipe, evaluator(setting_.basis.algebra()),
                       scaled_linear(), resonances, order});
}

AmplitudeSeries Replica::log_multipliers(const AmplitudeSeries& rates, std::size_t time,
                                         bool symplectic) const {
  const Lanes<DoubleDouble>& span = setting_.times[time];
  return engine::log_multipliers(setting_.setup.tables,
                                 setting_.workspace.radial(setting_.basis.algebra().double_double()), rates,
                                 spectrum(time), setting_.field_route ? span : DoubleDouble(1),
                                 linear_->log_multipliers(span), symplectic);
}

}  // namespace tunescan::engine
