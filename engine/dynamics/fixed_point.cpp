#include "engine/dynamics/fixed_point.hpp"

#include <algorithm>
#include <cassert>

#include "engine/dynamics/angles.hpp"
#include "engine/dynamics/newton.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Matrix;
using Vector = Newton::Vector;

Vector lane_of(const Point& point, int lane) {
  Vector vector;
  for (const Lanes<DoubleDouble>& component : point) vector.push_back(component[lane]);
  return vector;
}

// At a multiple root itself, residual and derivative are both rounding, and the first step leads anywhere. So
// a search that fails is made again from beside the guess, and counts for as long as it stays there.
class Search {
 public:
  Search(const Vector& guess, bool may_repeat)
      : guess_(guess), newton_(guess), may_repeat_(may_repeat && length_of(guess) > 0) {}

  const Vector& point() const { return newton_.point(); }

  Status advance(const Vector& residual, const Matrix& derivative) {
    const Status status = newton_.advance(residual, derivative);
    if (repeating_) return has_left() ? Status::no_fixed_point : status;
    if (status != Status::no_fixed_point || !may_repeat_) return status;
    repeating_ = true;
    Vector beside = guess_;
    for (DoubleDouble& entry : beside) entry *= 1 + threshold::beside_guess;
    newton_ = Newton(std::move(beside));
    return Status::pending;
  }

 private:
  bool has_left() const {
    Vector move = point();
    for (std::size_t i = 0; i < move.size(); ++i) move[i] -= guess_[i];
    return !(length_of(move) < 2 * threshold::beside_guess * length_of(guess_));
  }

  Vector guess_;
  Newton newton_;
  bool may_repeat_;
  bool repeating_ = false;
};

}  // namespace

FixedPoints find_fixed_points(const Evaluator& evaluate, Point trial) {
  const Dynamics& dynamics = *evaluate.model().dynamics;
  const int lanes = evaluate.algebra.lanes();
  const int size = evaluate.model().components();
  FixedPoints found{Status::pending, Point(size, DoubleDouble(da::not_a_number)), Matrix(size),
                    DoubleDouble(da::not_a_number)};
  assert(evaluate.algebra.double_double() && trial.size() == size);
  const std::vector<int> angles =
      dynamics.is_field() ? std::vector<int>() : angles_of_map(evaluate.model().system);
  Point images = found.point;
  std::vector<Search> searches;
  searches.reserve(lanes);
  for (int lane = 0; lane < lanes; ++lane)
    searches.emplace_back(lane_of(trial, lane), dynamics.has_formulas());
  for (bool first = true; std::count(found.status.begin(), found.status.begin() + lanes, Status::pending) > 0;
       first = false) {
    const TaylorMap expansion = dynamics.expand(evaluate, trial);
    const Point image = constant_part(expansion.map);
    for (int lane = 0; lane < lanes; ++lane) {
      if (found.status[lane] != Status::pending) continue;
      const Matrix derivative = jacobian(expansion.map, lane);
      Vector residual = lane_of(image, lane);
      for (int i = 0; i < size && !dynamics.is_field(); ++i) residual[i] -= trial[i][lane];
      for (const int v : angles) residual[v] -= whole_turns_in(residual[v]);
      const bool singular = first && dynamics.expands_everywhere() &&
                            std::isfinite(length_of(lane_of(trial, lane))) && !derivative.finite();
      const Status status = found.status[lane] =
          singular ? Status::not_finite
                   : searches[lane].advance(residual,
                                            dynamics.is_field() ? derivative : less_identity(derivative));
      for (int i = 0; i < size; ++i) {
        if (status == Status::ok) found.point[i][lane] = trial[i][lane];
        if (status == Status::ok) images[i][lane] = image[i][lane];
        // NaN keeps the integrator from spending steps on a lane that has ended.
        trial[i][lane] = status == Status::pending ? searches[lane].point()[i] : da::not_a_number;
      }
      if (status != Status::ok) continue;
      found.jacobian[lane] = derivative;
      found.return_time[lane] = expansion.return_time[lane];
    }
  }
  if (!angles.empty()) drop_false_returns(evaluate, images, found);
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
