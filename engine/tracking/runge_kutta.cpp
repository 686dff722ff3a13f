#include "engine/tracking/runge_kutta.hpp"

#include <algorithm>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

struct RungeKutta::Stepper : boost::numeric::odeint::runge_kutta_fehlberg78<Coordinates> {
  Coordinates end;
  Coordinates error;
};

RungeKutta::RungeKutta(PointEquations field, Coordinates sizes)
    : stepper_(std::make_unique<Stepper>()), field_(std::move(field)), sizes_(std::move(sizes)) {
  stepper_->end = stepper_->error = sizes_;
}

RungeKutta::~RungeKutta() = default;

// Odeint's own controller has one absolute tolerance for all variables, which does not suit SI units.
double RungeKutta::step(Coordinates& state, double time, double most) {
  if (length_ == 0) {
    field_(state, stepper_->end, time);
    length_ = std::abs(most);
    for (std::size_t c = 0; c < state.size(); ++c)
      length_ = std::min(length_, sizes_[c] / std::abs(stepper_->end[c]));
  }
  for (int attempt = 0; attempt < threshold::most_rejections; ++attempt) {
    const double length = std::copysign(std::min(length_, std::abs(most)), most);
    stepper_->do_step(std::ref(field_), state, time, stepper_->end, length, stepper_->error);
    double excess = 0;
    for (std::size_t c = 0; c < state.size(); ++c) {
      const double ratio =
          std::abs(stepper_->error[c]) /
          (threshold::step_error_of_size * sizes_[c] + threshold::step_error_of_value * std::abs(state[c]));
      excess =
          std::isfinite(ratio) && std::isfinite(stepper_->end[c]) ? std::max(excess, ratio) : da::infinity;
      if (std::isinf(excess)) break;
    }
    const double next =
        std::abs(length) * std::clamp(threshold::step_safety * std::pow(excess, -1.0 / Stepper::order_value),
                                      threshold::least_step_change, threshold::most_step_change);
    length_ = excess <= 1 && length == most ? std::max(length_, next) : next;
    if (excess > 1) continue;
    state.swap(stepper_->end);
    return time + length == time ? da::not_a_number : length;
  }
  return da::not_a_number;
}

bool RungeKutta::advance(Coordinates& state, double duration) {
  double time = 0;
  for (int count = 0; count < threshold::most_point_steps && !std::isnan(time); ++count) {
    const double rest = duration - time;
    const double length = step(state, time, rest);
    if (length == rest) return true;
    time += length;
  }
  return false;
}

bool RungeKutta::return_to(Coordinates& state, int variable, double value) {
  Coordinates rates;
  field_(state, rates, 0);
  const double direction = std::copysign(1.0, rates[variable]);
  for (int count = 0; count < threshold::most_point_steps; ++count) {
    const Coordinates before = state;
    double length = step(state, 0, da::infinity);
    if (std::isnan(length)) return false;
    if (!(direction * (before[variable] - value) < 0 && direction * (state[variable] - value) >= 0)) continue;
    for (int round = 0; round < threshold::crossing_rounds;
         ++round) {  // Newton's method on the length of the last step
      field_(state, rates, 0);
      length -= (state[variable] - value) / rates[variable];
      stepper_->do_step(std::ref(field_), before, 0.0, state, length);
    }
    state[variable] = value;
    return true;
  }
  return false;
}

}  // namespace tunescan::engine
