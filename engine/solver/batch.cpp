#include "engine/solver/batch.hpp"

#include <algorithm>

#include "engine/accuracy/symplectic_probe.hpp"
#include "engine/accuracy/thresholds.hpp"
#include "engine/dynamics/fixed_point.hpp"
#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {
namespace {

// The relative rounding of a stored coefficient.
double storage_rounding(Precision precision) {
  return precision == Precision::double_double ? 8 * da::wide_epsilon : da::plain_epsilon;
}

// Of the linear part that is normalised.
Lanes<double> spectral_sizes(const Spectrum& spectrum) {
  Lanes<double> sizes;
  for (int row = 0; row < spectrum.rows(); ++row) {
    const Lanes<da::Complex>& plane = spectrum.of_row(row);
    for (int lane = 0; lane < da::batch_lanes; ++lane)
      sizes[lane] = std::max({sizes[lane], magnitude(plane[lane].re), magnitude(plane[lane].im)});
  }
  return sizes;
}

}  // namespace

Batch::Batch(const SolverSetup& setup, const Workspace& workspace, bool double_double, Point parameters,
             std::vector<Lanes<DoubleDouble>> times)
    : setting_{setup,
               workspace,
               workspace.basis(double_double),
               std::move(parameters),
               std::move(times),
               setup.model.dynamics->is_field() && setup.problem.route != Route::map},
      original_(setting_, {}),
      units_(setup.tables.shape->variables()) {}

const Linearisation& Batch::linear() {
  if (std::exchange(linearised_, true)) return original_.linear();
  original_.linearise({});
  Linearisation& linear = original_.linear();
  if (linear.with_modes().any() && problem().estimate_errors) {
    twin_.emplace(setting_, Rounding{true}).linearise(linear.fixed.point);
    drop_frequencies_unlike(linear, twin_->linear());
  }
  if (const Units units = linear_units(basis().tables(), linear); units.any()) set_units(units);
  return linear;
}

void Batch::set_units(const Units& units) {
  units_ = units;
  shift_.clear();
  defect_.clear();
  by_degree_.reset();
  lie_steps_.reset();
  original_.set_units(units);
  if (twin_) twin_->set_units(units);
}

const Map& Batch::shift() {
  if (shift_.empty())
    shift_ = lie_steps_ ? lie_steps_->form.linear_step.shift
                        : fixed_point_series(original_.expansion(), linear().is_flow);
  return shift_;
}

const ByDegree& Batch::symplectic_defect() {
  if (!defect_.empty()) return defect_;
  return defect_ = cases().model().dynamics->has_formulas()
                       ? symplectic_defect_along_lines(original_.evaluator(setting_.workspace.line),
                                                       original_.scaled_linear())
                       : engine::symplectic_defect(original_.expansion());
}

LaneMask Batch::symplectic_lanes() {
  LaneMask lanes = linear().with_modes();
  for (int lane = 0; lane < linear().lanes && !linear().hamiltonian; ++lane) {
    if (!(symplectic_defect().back()[lane] <= threshold::symplectic_roundings * basis().algebra().epsilon()))
      lanes.reset(lane);
  }
  return lanes;
}

const TuneRates& Batch::by_degree() {
  if (by_degree_) return *by_degree_;
  const LaneMask lanes =
      setting_.setup.recipe ? symplectic_lanes() & ~linear().with_real_planes() : LaneMask();
  return by_degree_.emplace(lanes.any() ? rates_degree_by_degree(setting_, twins(), lanes) : TuneRates());
}

LaneMask Batch::lanes_for_lie_steps() { return linear().with_modes() & ~by_degree().lanes; }

Batch::LieSteps& Batch::lie_steps(std::size_t time) {
  if (lie_steps_ && (setting_.field_route || lie_steps_->time == time)) return *lie_steps_;
  lie_steps_.reset();
  // Only tunes need a twin.
  const LaneMask lanes = lanes_for_lie_steps();
  auto [rates, form] =
      rates_by_lie_steps(setting_, lanes.any() ? twins() : Twins{original_, nullptr}, time, lanes);
  return lie_steps_.emplace(LieSteps{time, std::move(rates), std::move(form)});
}

bool Batch::level_units(std::size_t time) {
  const Lanes<double> sizes = spectral_sizes(original_.spectrum(time));
  Units units = units_;
  const auto level = [&](const TuneRates& rates) {
    return engine::level_units(basis().tables(), rates.scales.all, sizes, rates.lanes, units);
  };
  bool changed = level(by_degree());
  if (lanes_for_lie_steps().any()) changed |= level(lie_steps(time).rates);
  if (changed) set_units(units);
  return changed;
}

// There both twins may end in the same zeros, so their difference says nothing.
LaneMask Batch::lanes_with_lost_shifts(const TuneRates& rates, const AmplitudeSeries& logarithms) {
  const bool by_squarings = linear().is_flow && !setting_.field_route;
  LaneMask lost;
  for (int lane = 0; lane < linear().lanes; ++lane) {
    // Terms that have changed the units, and then are gone, were noise.
    bool gone = units_.amplitude[lane] != 0;
    double angle = 0;
    for (std::size_t plane = 0; plane < logarithms.size(); ++plane) {
      for (const Lanes<double>& size : rates.scales.all[plane]) gone = gone && size[lane] == 0;
      angle = std::max(angle, magnitude(logarithms[plane].front()[lane].im));
    }
    lost[lane] = gone || (by_squarings && angle * basis().algebra().epsilon() > threshold::lost_angle);
  }
  return lost;
}

Tunes Batch::tunes_from(const TuneRates& rates, std::size_t time, bool symplectic) {
  AmplitudeSeries logarithms = original_.log_multipliers(rates.rates, time, symplectic);
  TuneErrors errors =
      estimate_errors(basis().tables(), logarithms,
                      twin_ ? twin_->log_multipliers(rates.twin_rates, time, symplectic) : logarithms,
                      rates.scales, duration(time),
                      {problem().tolerance, storage_rounding(problem().precision),
                       cases().model().dynamics->coherent_roundings()},
                      basis().algebra());
  give_up_shifts(basis().tables(), lanes_with_lost_shifts(rates, logarithms), errors);
  return {std::move(logarithms), std::move(errors), rates.resonances, rates.inverse_sizes};
}

Tunes Batch::tunes(std::size_t time) {
  for (int round = 0; round < threshold::most_unit_changes; ++round) {
    if (!level_units(time)) break;
  }
  if (lanes_for_lie_steps().none()) return tunes_from(by_degree(), time, true);
  Tunes tunes = tunes_from(lie_steps(time).rates, time, linear().hamiltonian);
  if (by_degree().lanes.any()) assign_lanes(tunes, tunes_from(by_degree(), time, true), by_degree().lanes);
  return tunes;
}

const Map& Batch::transform(std::size_t time) {
  LieSteps& found = lie_steps(time);
  if (found.transform.empty()) found.transform = real_transform(basis(), found.form);
  return found.transform;
}

const Map& Batch::inverse_transform(std::size_t time) {
  LieSteps& found = lie_steps(time);
  if (found.inverse_transform.empty()) found.inverse_transform = real_inverse_transform(basis(), found.form);
  return found.inverse_transform;
}

}  // namespace tunescan::engine
