#include "engine/dynamics/newton.hpp"

#include <algorithm>

#include "engine/dynamics/thresholds.hpp"

namespace tunescan::engine {

using da::DoubleDouble;
using da::Matrix;

namespace {

// Whether rounding the point would change the residual by as much as it is.
bool is_rounding(const Newton::Vector& residual, const Matrix& derivative, const Newton::Vector& point) {
  for (int i = 0; i < point.size(); ++i) {
    double terms = 0;
    for (int j = 0; j < point.size(); ++j) terms += magnitude(derivative(i, j)) * magnitude(point[j]);
    if (!(magnitude(residual[i]) <= threshold::residual_roundings * da::wide_epsilon * terms)) return false;
  }
  return true;
}

}  // namespace

double length_of(const Newton::Vector& vector) {
  double length = 0;
  for (const DoubleDouble entry : vector)
    length = isfinite(entry) ? std::max(length, magnitude(entry)) : da::infinity;
  return length;
}

Matrix less_identity(Matrix matrix) {
  for (int i = 0; i < matrix.size(); ++i) matrix(i, i) -= 1;
  return matrix;
}

Status Newton::advance(const Vector& residual, const Matrix& derivative) {
  if (!std::isfinite(length_of(residual))) return retreat();
  if (length_of(residual) == 0) return Status::ok;
  // Near a multiple root, rounding alone makes long steps. The first is always taken, so that a twin shows
  // them.
  if (iterations_ > 0 && is_rounding(residual, derivative, point_)) return Status::ok;
  // Once steps leave the derivative as it was, they are exact but for rounding.
  const bool linear =
      iterations_ > 0 && spectral_size(less_identity(inverse_ * derivative)) < threshold::linear_newton_step;
  linear_steps_ = linear ? linear_steps_ + 1 : 0;
  inverse_ = inverse(derivative);
  if (!inverse_.finite())
    return shrinking_steps_ >= threshold::steady_newton_steps ? Status::degenerate : retreat();
  const double last = length_of(step_);
  for (int i = 0; i < step_.size(); ++i) {
    step_[i] = 0;
    for (int j = 0; j < step_.size(); ++j) step_[i] -= inverse_(i, j) * residual[j];
  }
  const double length = length_of(step_);
  if (length <= threshold::last_newton_step * length_of(point_)) return Status::ok;
  if (linear_steps_ > step_.size() / 2 && length > last * threshold::slow_convergence) return Status::ok;
  // Steps that shrink by a steady factor, and no faster, approach a multiple root.
  shrinking_steps_ = length < last && length > last * threshold::slow_convergence ? shrinking_steps_ + 1 : 0;
  longest_run_ = std::max(longest_run_, shrinking_steps_);
  if (++iterations_ == threshold::most_newton_steps) {
    return longest_run_ >= threshold::steady_newton_steps ? Status::degenerate : Status::no_fixed_point;
  }
  for (int i = 0; i < step_.size(); ++i) point_[i] += step_[i];
  // No step is ever small beside a point that tends to the origin, so try the origin itself.
  if (length_of(point_) <= threshold::near_origin * length) point_.assign(point_.size(), DoubleDouble());
  return Status::pending;
}

// The last step left the system's domain, so half of it is taken back.
Status Newton::retreat() {
  if (iterations_ == 0 || ++retreats_ > threshold::most_newton_retreats) return Status::no_fixed_point;
  for (int i = 0; i < step_.size(); ++i) {
    step_[i] *= 0.5;
    point_[i] -= step_[i];
  }
  return Status::pending;
}

}  // namespace tunescan::engine
