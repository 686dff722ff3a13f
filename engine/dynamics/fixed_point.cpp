#include "engine/dynamics/fixed_point.hpp"

#include <algorithm>
#include <cassert>

#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Matrix;
using Vector = std::vector<DoubleDouble>;

double length_of(const Vector& vector) {
  double length = 0;
  for (const DoubleDouble entry : vector)
    length = isfinite(entry) ? std::max(length, magnitude(entry)) : da::infinity;
  return length;
}

Matrix less_identity(Matrix matrix) {
  for (int i = 0; i < matrix.size(); ++i) matrix(i, i) -= 1;
  return matrix;
}

// Newton's method in one lane. No test depends on the units of the variables or of the residual.
class Newton {
 public:
  explicit Newton(Vector guess) : point_(std::move(guess)), step_(point_.size()) {}

  const Vector& point() const { return point_; }

  // Takes the residual at point() and its derivative. Gives `pending` if it moved on.
  Status advance(const Vector& residual, const Matrix& derivative) {
    if (!std::isfinite(length_of(residual))) return retreat();
    if (length_of(residual) == 0) return Status::ok;
    // Once steps leave the derivative as it was, they are exact but for rounding.
    const bool linear = iterations_ > 0 &&
                        spectral_size(less_identity(inverse_ * derivative)) < threshold::linear_newton_step;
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
    shrinking_steps_ =
        length < last && length > last * threshold::slow_convergence ? shrinking_steps_ + 1 : 0;
    longest_run_ = std::max(longest_run_, shrinking_steps_);
    if (++iterations_ == threshold::most_newton_steps) {
      return longest_run_ >= threshold::steady_newton_steps ? Status::degenerate : Status::no_fixed_point;
    }
    for (int i = 0; i < step_.size(); ++i) point_[i] += step_[i];
    // No step is ever small beside a point that tends to the origin, so try the origin itself.
    if (length_of(point_) <= threshold::near_origin * length) point_.assign(point_.size(), DoubleDouble());
    return Status::pending;
  }

 private:
  // The last step left the system's domain, so half of it is taken back.
  Status retreat() {
    if (iterations_ == 0 || ++retreats_ > threshold::most_newton_retreats) return Status::no_fixed_point;
    for (int i = 0; i < step_.size(); ++i) {
      step_[i] *= 0.5;
      point_[i] -= step_[i];
    }
    return Status::pending;
  }

  Vector point_;
  Vector step_;
  Matrix inverse_;
  int iterations_ = 0;
  int retreats_ = 0;
  int linear_steps_ = 0;
  int shrinking_steps_ = 0;
  int longest_run_ = 0;
};

Vector lane_of(const Point& point, int lane) {
  Vector vector;
  for (const Lanes<DoubleDouble>& component : point) vector.push_back(component[lane]);
  return vector;
}

}  // namespace

FixedPoints find_fixed_points(const Evaluator& evaluate, Point trial) {
  const Dynamics& dynamics = *evaluate.model().dynamics;
  const int lanes = evaluate.algebra.lanes();
  const int size = evaluate.model().components();
  FixedPoints found{Status::pending, Point(size, DoubleDouble(da::not_a_number)), Matrix(size),
                    DoubleDouble(da::not_a_number)};
  assert(evaluate.algebra.double_double() && trial.size() == size);
  std::vector<Newton> searches;
  searches.reserve(lanes);
  for (int lane = 0; lane < lanes; ++lane) searches.emplace_back(lane_of(trial, lane));
  for (bool first = true; std::count(found.status.begin(), found.status.begin() + lanes, Status::pending) > 0;
       first = false) {
    const TaylorMap expansion = dynamics.expand(evaluate, trial);
    const Point image = constant_part(expansion.map);
    for (int lane = 0; lane < lanes; ++lane) {
      if (found.status[lane] != Status::pending) continue;
      const Matrix derivative = jacobian(expansion.map, lane);
      Vector residual = lane_of(image, lane);
      for (int i = 0; i < size && !dynamics.is_field(); ++i) residual[i] -= trial[i][lane];
      const bool singular = first && dynamics.expands_everywhere() &&
                            std::isfinite(length_of(lane_of(trial, lane))) && !derivative.finite();
      const Status status = found.status[lane] =
          singular ? Status::not_finite
                   : searches[lane].advance(residual,
                                            dynamics.is_field() ? derivative : less_identity(derivative));
      for (int i = 0; i < size; ++i) {
        if (status == Status::ok) found.point[i][lane] = trial[i][lane];
        // NaN keeps the integrator from spending steps on a lane that has ended.
        trial[i][lane] = status == Status::pending ? searches[lane].point()[i] : da::not_a_number;
      }
      if (status != Status::ok) continue;
      found.jacobian[lane] = derivative;
      found.return_time[lane] = expansion.return_time[lane];
    }
  }
  return found;
}

Map fixed_point_series(const Map& expansion, bool is_field) {
  const Algebra& algebra = expansion.front().algebra();
  Map origin(expansion.size(), Series(algebra));
  if (expansion.size() == algebra.variables()) return origin;
  Map residual = expansion;
  for (int v = 0; v < residual.size() && !is_field; ++v) residual[v] -= Series::variable(algebra, v);
  return compose(invert(residual), origin);
}

}  // namespace tunescan::engine
