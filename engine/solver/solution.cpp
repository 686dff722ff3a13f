#include "engine/solver/solution.hpp"

#include "engine/linear/plane_kind.hpp"
#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {

Batch& Solution::settled_batch() {
  if (!scaled_tunes_ && linear().with_modes().any()) scaled_tunes();
  return batch_;
}

const Tunes& Solution::scaled_tunes() {
  if (!scaled_tunes_) scaled_tunes_ = batch_.tunes(time_);
  return *scaled_tunes_;
}

const Tunes& Solution::tunes() {
  if (!settled_batch().units().any()) return scaled_tunes();
  if (!tunes_)
    tunes_ = engine::in_own_units(tables(), scaled_tunes(), batch_.units(), batch_.problem().tolerance);
  return *tunes_;
}

Status Solution::status(int lane, int order) {
  if (linear().modes[lane].status != Status::ok) return linear().modes[lane].status;
  if (linear().is_flow && !linear().hamiltonian && !linear().saddles &&
      grows_over(batch_.time(time_)[lane].hi, linear().modes[lane].eigenvalues, linear().resolution[lane])) {
    return Status::unstable;
  }
  const Tunes& found = tunes();
  if (determined_order(lane, order) > found.errors.finite_through[lane]) return Status::not_finite;
  if (found.resonances[lane].degree <= order) return Status::resonant;
  return order > std::min(found.errors.met_through[lane], found.in_range_through[lane]) ? Status::inaccurate
                                                                                        : Status::ok;
}

bool Solution::misses_tolerance(int lane, int order) {
  if (linear().modes[lane].status != Status::ok) return false;
  const TuneErrors& errors = scaled_tunes().errors;
  return determined_order(lane, order) > std::min(errors.met_through[lane], errors.finite_through[lane]);
}

const Map& Solution::in_own_units(const Map& scaled, Space from, Space to, Map& own) const {
  const Units& units = batch_.units();
  if (!units.any()) return scaled;
  const auto exponents = [&](Space space) {
    if (space == Space::tunes) return Exponents(tables().planes);
    return negated(space == Space::normal ? units.normal(2 * tables().planes) : units.variables);
  };
  if (own.empty()) own = rescaled(scaled, exponents(from), exponents(to));
  return own;
}

const Map& Solution::map() {
  return in_own_units(settled_batch().map(time_), Space::displacements, Space::displacements, map_);
}

const Map& Solution::shift() {
  return in_own_units(settled_batch().shift(), Space::displacements, Space::displacements, shift_);
}

const ByDegree& Solution::symplectic_defect() { return settled_batch().symplectic_defect(); }

const Map& Solution::transform() {
  return in_own_units(settled_batch().transform(time_), Space::displacements, Space::normal, transform_);
}

const Map& Solution::inverse_transform() {
  return in_own_units(settled_batch().inverse_transform(time_), Space::normal, Space::displacements,
                      inverse_transform_);
}

const Map& Solution::scaled_normal_map() {
  const AmplitudeSeries& logarithms = scaled_tunes().log_multiplier;
  if (scaled_normal_map_.empty())
    scaled_normal_map_ =
        engine::normal_map(batch_.basis(), batch_.normal_form(time_), logarithms, batch_.duration(time_));
  return scaled_normal_map_;
}

const Map& Solution::normal_map() {
  return in_own_units(scaled_normal_map(), Space::normal, Space::normal, normal_map_);
}

const Map& Solution::original_tunes() {
  const AmplitudeSeries& logarithms = scaled_tunes().log_multiplier;
  if (scaled_original_tunes_.empty())
    scaled_original_tunes_ = tunes_in_displacements(tables(), linear(), logarithms, batch_.transform(time_));
  return in_own_units(scaled_original_tunes_, Space::displacements, Space::tunes, original_tunes_);
}

const ByDegree& Solution::residual() {
  const Map& normal = scaled_normal_map();
  if (residual_.empty()) residual_ = conjugacy_residual(batch_.map(time_), batch_.transform(time_), normal);
  return residual_;
}

}  // namespace tunescan::engine
