#include "engine/tracking/centre_manifold.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

class CentreManifold::Shooting {
 public:
  Shooting(const CentreManifold& manifold, OrbitFrom orbit_from, Coordinates start, double radius, int order)
      : manifold_(manifold),
        orbit_from_(std::move(orbit_from)),
        point_(std::move(start)),
        radius_(radius),
        to_normal_(manifold.series_.transform, static_cast<int>(point_.size()), 0, order),
        from_normal_(manifold.series_.inverse_transform, static_cast<int>(point_.size()), 0, order) {}

  std::optional<Coordinates> operator()() {
    if (steps_ % manifold_.window_ == 0) {
      find_directions();
      if ((steps_ == 0 || !correct(manifold_.horizon_)) && !correct_from_afar()) return std::nullopt;
      orbit_ = orbit_from_(point_);
    }
    ++steps_;
    std::optional<Coordinates> next = orbit_();
    if (next) point_ = *next;
    return next;
  }

 private:
  // At the point itself. Along the eigenvectors of the fixed point, each move would change the amplitudes.
  void find_directions() {
    const Coordinates normal = to_normal_(point_);
    const double change = threshold::shooting_change * radius_;
    displacements_.clear();
    for (const Direction& direction : manifold_.directions_) {
      Coordinates beside = normal;
      beside[direction.coordinate] += change;
      const Coordinates ahead = from_normal_(beside);
      beside[direction.coordinate] -= 2 * change;
      for (double& x : displacements_.emplace_back(difference_of(ahead, from_normal_(beside))))
        x /= 2 * change;
    }
  }

  // The unstable coordinates after some steps; empty if the orbit has left by then.
  Coordinates miss(const Coordinates& start, int steps) {
    const TrueOrbit orbit = orbit_from_(start);
    std::optional<Coordinates> point = start;
    for (int step = 0; step < steps && point; ++step) point = orbit();
    if (!point) return {};
    const Coordinates& normal = to_normal_(*point);
    Coordinates unstable;
    for (const Direction& direction : manifold_.directions_) {
      if (!(std::abs(unstable.emplace_back(normal[direction.coordinate])) < radius_)) return {};
    }
    return unstable;
  }

  Coordinates moved(Coordinates point, int direction, double distance) const {
    for (std::size_t v = 0; v < point.size(); ++v) point[v] += distance * displacements_[direction][v];
    return point;
  }

  // One step of Newton's method, with derivatives by differences.
  bool correct(int steps) {
    const Coordinates base = miss(point_, steps);
    if (base.empty()) return false;
    da::Matrix slopes(static_cast<int>(base.size()));
    for (int d = 0; d < slopes.size(); ++d) {
      const double change =
          threshold::shooting_change * radius_ * std::exp(-manifold_.directions_[d].rate * steps);
      const Coordinates other = miss(moved(point_, d, change), steps);
      if (other.empty()) return false;
      for (int row = 0; row < slopes.size(); ++row) slopes(row, d) = (other[row] - base[row]) / change;
    }
    const da::Matrix undo = inverse(slopes);
    if (!undo.finite()) return false;
    for (int d = 0; d < undo.size(); ++d) {
      for (int row = 0; row < undo.size(); ++row) point_ = moved(point_, d, -undo(d, row).hi * base[row]);
    }
    return true;
  }

  bool correct_from_afar() {
    for (int steps = 0; steps < manifold_.horizon_; steps += manifold_.window_) {
      if (!correct(steps)) return false;
    }
    return correct(manifold_.horizon_);
  }

  const CentreManifold& manifold_;
  OrbitFrom orbit_from_;
  Coordinates point_;
  double radius_;
  Polynomial to_normal_;
  Polynomial from_normal_;
  std::vector<Coordinates> displacements_;  // for a unit of each unstable coordinate
  TrueOrbit orbit_;
  std::int64_t steps_ = 0;
};

CentreManifold::CentreManifold(const CaseSeries& series, double step) : series_(series) {
  const Coordinates growth = values_at(series.growth, {});
  const Coordinates damping = values_at(series.damping, {});
  double fastest = threshold::growth_in_window / threshold::longest_window;
  for (int v = 0; v < 2 * series.planes(); ++v) {
    const bool larger = (v % 2 == 1) == (step > 0);
    const double rate = std::abs(step) * (larger ? growth[v / 2] : -2 * damping[v / 2] - growth[v / 2]);
    if (!series.real[v / 2] || !(rate > 0)) continue;
    directions_.push_back({v, rate});
    fastest = std::max(fastest, rate);
  }
  window_ = std::max(1, static_cast<int>(threshold::growth_in_window / fastest));
  horizon_ = std::max(1, static_cast<int>(threshold::growth_to_horizon / fastest));
}

TrueOrbit CentreManifold::held_orbit(const OrbitFrom& orbit_from, const Coordinates& start, double radius,
                                     int order) const {
  if (directions_.empty()) return orbit_from(start);
  return Shooting(*this, orbit_from, start, radius, order);
}

}  // namespace tunescan::engine
