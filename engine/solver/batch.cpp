#include "engine/solver/batch.hpp"

#include <array>

#include "engine/dynamics/fixed_point.hpp"
#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {
namespace {

da::ComplexMap differences(da::ComplexMap a, const da::ComplexMap& b) {
  for (std::size_t c = 0; c < a.size(); ++c) a[c] -= b[c];
  return a;
}

// The relative rounding of a stored coefficient.
double storage_rounding(Precision precision) {
  return precision == Precision::double_double ? 0x1p-102 : 0x1p-53;
}

}  // namespace

Batch::Batch(const Problem& problem, const Model& model, const Workspace& workspace, bool double_double,
             const Point& parameters, std::vector<Lanes<DoubleDouble>> times)
    : problem_(problem),
      cases_(model, parameters, workspace.linear.lanes()),
      times_(std::move(times)),
      setting_{cases_, workspace, workspace.basis(double_double), times_,
               model.dynamics->is_field() && problem.route != Route::map} {}

Replica& Batch::original() {
  if (original_) return *original_;
  const Algebra& algebra = setting_.workspace.linear;
  const bool in_doubles = !basis().algebra().double_double();
  Linearisation linear =
      linearise({cases_, algebra, {false, in_doubles}}, cases_.model().dynamics->guess(cases_));
  if (linear.any_modes() && problem_.estimate_errors) {
    twin_.emplace(setting_, Rounding{true},
                  linearise({cases_, algebra, {true, in_doubles}}, linear.fixed.point));
    drop_frequencies_unlike(linear, twin_->linear());
  }
  return original_.emplace(setting_, Rounding{}, std::move(linear));
}

const Map& Batch::shift() {
  if (shift_.empty())
    shift_ = normalised_ ? normalised_->form.linear_step.shift
                         : fixed_point_series(original().expansion(), linear().is_flow);
  return shift_;
}

Batch::Normalised& Batch::normalised(std::size_t time) {
  if (normalised_ && (setting_.field_route || normalised_->time == time)) return *normalised_;
  normalised_.reset();
  const Tables& tables = basis().tables();
  const double resolution = cases_.model().dynamics->resolution();
  const Survivors survivors =
      find_survivors(tables, setting_.workspace.wide, original().spectrum(time), resolution);
  const std::array replicas{&original(), &twin()};
  std::array<std::optional<NormalForm>, 2> forms;
  basis().algebra().for_each(twin_ ? 2 : 1,
                             [&](std::size_t i) { forms[i] = replicas[i]->normal_form(time, survivors); });
  NormalForm& form = *forms[0];
  const NormalForm& other = *forms[twin_ ? 1 : 0];
  TermScales scales(tables, form.steps.forcing, differences(form.steps.forcing, other.steps.forcing),
                    form.diagonalised, differences(form.diagonalised, other.diagonalised));
  scales.exact_input = resolution <= threshold::exact_resolution;
  ClassSizes inverse_sizes(form.steps.inverse, tables.by_plane_degrees);
  Lanes<DrivenResonance> resonances = lowest_resonances(tables, survivors, form.steps, other.steps);
  AmplitudeSeries twin_rates = other.rates;
  return normalised_.emplace(Normalised{time, std::move(form), std::move(twin_rates), std::move(scales),
                                        std::move(inverse_sizes), std::move(resonances)});
}

Tunes Batch::tunes(std::size_t time) {
  const Normalised& found = normalised(time);
  AmplitudeSeries logarithms = original().log_multipliers(found.form.rates, time);
  TuneErrors errors = estimate_errors(
      basis().tables(), logarithms, twin().log_multipliers(found.twin_rates, time), found.scales,
      duration(time), {problem_.tolerance, storage_rounding(problem_.precision)}, basis().algebra());
  return {std::move(logarithms), std::move(errors), found.resonances};
}

const NormalForm& Batch::normal_form(std::size_t time) { return normalised(time).form; }

const ClassSizes& Batch::inverse_sizes(std::size_t time) { return normalised(time).inverse_sizes; }

const Map& Batch::transform(std::size_t time) {
  Normalised& found = normalised(time);
  if (found.transform.empty()) found.transform = real_transform(basis(), found.form);
  return found.transform;
}

const Map& Batch::inverse_transform(std::size_t time) {
  Normalised& found = normalised(time);
  if (found.inverse_transform.empty()) found.inverse_transform = real_inverse_transform(basis(), found.form);
  return found.inverse_transform;
}

}  // namespace tunescan::engine
