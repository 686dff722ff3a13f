#include "engine/tracking/point_integrator.hpp"

#include <algorithm>
#include <cmath>

#include "engine/dynamics/crossing.hpp"

namespace tunescan::engine {

PointIntegrator::PointIntegrator(PointTaylor series, PointEquations field, Coordinates sizes, bool autonomous)
    : series_(std::move(series)),
      plain_(std::move(field)),
      sizes_(std::move(sizes)),
      tolerances_(sizes_.size()),
      autonomous_(autonomous) {}

void PointIntegrator::restart(const Coordinates& state, double most) {
  end_ = state;
  start_time_ = length_ = given_at_ = 0;
  series_.start_at(state, 0);
  if (expected_ > 0) return;
  expected_ = std::abs(most);
  for (int c = 0; c < state.size(); ++c)
    expected_ = std::min(expected_, sizes_[c] / std::abs(series_.rate(c)));
}

bool PointIntegrator::taylor_step(double most) {
  unit_ = std::copysign(expected_, most);
  series_.expand(unit_);
  const double reach = threshold::taylor_step_share * series_.reach(tolerances_) * expected_;
  // Steps that dwindle are nearing a kink, which they would never pass.
  if (!(reach > threshold::dwindled_step * longest_)) return false;
  length_ = std::copysign(std::min(reach, std::abs(most)), most);
  const double time = length_ / unit_;
  for (int c = 0; c < end_.size(); ++c) end_[c] = series_.value(c, time);
  series_.start_at(end_, start_time_ + length_);
  // Beyond a kink or a branch cut, the series follow another force than the true one.
  for (int c = 0; c < end_.size(); ++c) {
    const double defect = series_.slope(c, time) * time - series_.rate(c) * length_;
    if (!(std::abs(defect) <= threshold::point_step_defect * tolerances_[c] +
                                  threshold::harmless_defect * std::abs(series_.rate(c) * length_)))
      return false;
  }
  expected_ = reach;
  longest_ = std::max(longest_, std::abs(length_));
  return true;
}

bool PointIntegrator::step(double most) {
  start_ = end_;
  start_time_ = autonomous_ ? 0 : start_time_ + length_;
  for (std::size_t c = 0; c < start_.size(); ++c) {
    tolerances_[c] =
        threshold::step_error_of_size * sizes_[c] + threshold::step_error_of_value * std::abs(start_[c]);
  }
  by_series_ = taylor_step(most);
  if (!by_series_) {
    length_ = plain_.step_length(start_, start_time_,
                                 std::copysign(std::min(expected_, std::abs(most)), most), tolerances_);
    end_ = plain_.after(start_, start_time_, length_);
    series_.start_at(end_, start_time_ + length_);
    if (length_ != most) expected_ = threshold::plain_step_growth * std::abs(length_);
  }
  return all_finite(end_) && (length_ == most || longest_ + expected_ > longest_);
}

double PointIntegrator::value_at(int variable, double time) {
  return by_series_ ? series_.value(variable, time / unit_)
                    : plain_.after(start_, start_time_, time)[variable];
}

double PointIntegrator::rate_at(int variable, double time) {
  return by_series_ ? series_.slope(variable, time / unit_) / unit_
                    : plain_.rates_after(start_, start_time_, time)[variable];
}

void PointIntegrator::state_at(double time, Coordinates& state) {
  for (int c = 0; c < state.size() && by_series_; ++c) state[c] = value_at(c, time);
  if (!by_series_) state = plain_.after(start_, start_time_, time);
}

bool PointIntegrator::advance(Coordinates& state, double duration) {
  if (!autonomous_ || state != given_) restart(state, duration);
  double rest = given_at_ + duration;  // from the start of the last step
  for (int count = 0; std::abs(rest) > std::abs(length_); ++count) {
    rest -= length_;
    if (count == (autonomous_ ? threshold::most_steps_between_samples : threshold::most_point_steps))
      return false;
    if (!step(autonomous_ ? std::copysign(da::infinity, duration) : rest)) return false;
  }
  state_at(rest, state);
  given_ = state;
  given_at_ = rest;
  return true;
}

bool PointIntegrator::return_to(Coordinates& state, int variable, double value, bool is_angle) {
  restart(state, da::infinity);
  const double direction = std::copysign(1.0, series_.rate(variable));
  for (int count = 0; count < threshold::most_point_steps && step(da::infinity); ++count) {
    const auto height = [&](double time) {
      return count == 0 && time == 0 ? 0 : direction * (value_at(variable, time) - value);
    };
    const std::optional<double> time = first_rise(
        height, [&](double at) { return direction * rate_at(variable, at); }, length_,
        by_series_ ? threshold::point_crossing_samples : 1, is_angle);
    if (!time) continue;
    state_at(*time, state);
    state[variable] = value;
    return true;
  }
  return false;
}

}  // namespace tunescan::engine
