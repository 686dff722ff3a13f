#include "engine/tracking/runge_kutta.hpp"

#include <algorithm>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

struct RungeKutta::Stepper : boost::numeric::odeint::runge_kutta_fehlberg78<Coordinates> {
  Coordinates end;
  Coordinates middle;
  Coordinates rates;
};

RungeKutta::RungeKutta(PointEquations field)
    : stepper_(std::make_unique<Stepper>()), field_(std::move(field)) {}

RungeKutta::~RungeKutta() = default;

const Coordinates& RungeKutta::after(const Coordinates& state, double time, double length) {
  stepper_->middle = stepper_->end = state;
  stepper_->do_step(std::ref(field_), state, time, stepper_->middle, length / 2);
  stepper_->do_step(std::ref(field_), stepper_->middle, time + length / 2, stepper_->end, length / 2);
  return stepper_->end;
}

const Coordinates& RungeKutta::rates_after(const Coordinates& state, double time, double length) {
  field_(after(state, time, length), stepper_->rates, time + length);
  return stepper_->rates;
}

// Two half steps are compared with a whole one. Fehlberg's own estimate is blind to a kink or pulse in time.
double RungeKutta::step_length(const Coordinates& state, double time, double most,
                               const Coordinates& tolerances) {
  double length = most;
  for (int attempt = 0; attempt < threshold::most_rejections; ++attempt) {
    const Coordinates& end = after(state, time, length);
    Coordinates whole = state;
    stepper_->do_step(std::ref(field_), state, time, whole, length);
    double excess = all_finite(end) && all_finite(whole) ? 0 : da::infinity;
    for (std::size_t c = 0; c < state.size(); ++c) {
      excess = std::max(excess, std::abs(end[c] - whole[c]) / (threshold::halving_gain * tolerances[c]));
    }
    if (excess <= 1) return length;
    length *= std::max(threshold::step_safety * std::pow(excess, -1.0 / Stepper::order_value),
                       threshold::least_step_change);
  }
  return da::not_a_number;
}

}  // namespace tunescan::engine
