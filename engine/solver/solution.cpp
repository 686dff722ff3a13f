#include "engine/solver/solution.hpp"

#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {

const Tunes& Solution::tunes() {
  if (!tunes_) tunes_ = batch_.tunes(time_);
  return *tunes_;
}

Status Solution::status(int lane, int order) {
  if (linear().modes[lane].status != Status::ok) return linear().modes[lane].status;
  if (determined_order(lane, order) > tunes().errors.finite_through[lane]) return Status::not_finite;
  if (tunes().resonances[lane].degree <= order) return Status::resonant;
  return order > tunes().errors.met_through[lane] ? Status::inaccurate : Status::ok;
}

bool Solution::misses_tolerance(int lane, int order) {
  if (linear().modes[lane].status != Status::ok) return false;
  return status(lane, order) == Status::not_finite ||
         determined_order(lane, order) > tunes().errors.met_through[lane];
}

const Map& Solution::normal_map() {
  if (normal_map_.empty())
    normal_map_ =
        engine::normal_map(batch_.basis(), normal_form(), tunes().log_multiplier, batch_.duration(time_));
  return normal_map_;
}

const Map& Solution::original_tunes() {
  if (original_tunes_.empty())
    original_tunes_ = tunes_in_displacements(tables(), tunes().log_multiplier, transform());
  return original_tunes_;
}

const ByDegree& Solution::residual() {
  if (residual_.empty()) residual_ = conjugacy_residual(map(), transform(), normal_map());
  return residual_;
}

}  // namespace tunescan::engine
