// The two ways through a thick element: fixed slices, and error control.
#pragma once

#include <optional>
#include <vector>

#include "engine/lattice/motions/particle.hpp"
#include "engine/lattice/thresholds.hpp"

namespace tunescan::engine::lattice {

// The shares of the kicks in one slice, after H. Yoshida, Phys. Lett. A 150 (1990) 262. Order 6 is his
// solution A.
inline std::vector<DoubleDouble> kicks_of_slice(int order) {
  if (order == 2) return {1.0};
  if (order == 4) {
    constexpr DoubleDouble cube_root_of_2{1.2599210498948732, -2.589933375300507e-17};
    const DoubleDouble outer = 1 / (2 - cube_root_of_2);
    return {outer, 1 - outer * 2, outer};
  }
  const DoubleDouble w1 = -1.17767998417887;
  const DoubleDouble w2 = 0.235573213359357;
  const DoubleDouble w3 = 0.784513610477560;
  return {w3, w2, w1, 1 - (w1 + w2 + w3) * 2, w1, w2, w3};
}

// Each kick lies in the middle of a flight of its own share, and flights that meet are one.
template <class T, class Body>
void cross_in_slices(Particle<T>& z, const Body& body, const Slicing& slicing) {
  using R = RealOf<T>;
  std::vector<R> kicks;
  for (const DoubleDouble share : kicks_of_slice(slicing.order))
    kicks.push_back(static_cast<R>(share / slicing.slices));
  const std::size_t count = kicks.size();
  const auto share_after = [&](std::size_t k) { return (kicks[k] + kicks[(k + 1) % count]) * 0.5; };
  std::vector<decltype(body.flight(R()))> flights;
  flights.reserve(count);
  for (std::size_t k = 0; k < count; ++k) flights.push_back(body.flight(share_after(k)));
  const auto outermost = body.flight(kicks[0] * 0.5);
  outermost(z);
  for (int slice = 0; slice < slicing.slices; ++slice) {
    R position = R(slice) / slicing.slices + kicks[0] * 0.5;
    for (std::size_t k = 0; k < count; position += share_after(k++)) {
      body.kick(z, kicks[k], position);
      (slice + 1 == slicing.slices && k + 1 == count ? outermost : flights[k])(z);
    }
  }
}

// The error of n symmetric slices is a series in 1/n^2, so results for several n extrapolate to the limit, as
// in the method of Gragg, Bulirsch and Stoer. Each lane ends at its own level, and halves the step if it does
// not.
template <class T, class Body>
class Extrapolation {
 public:
  using R = RealOf<T>;

  Extrapolation(const Body& body, const Context<T>& context)
      : body_(body),
        context_(context),
        slices_(context.run.twin ? threshold::twin_slices : threshold::slices) {}

  // The whole body, or what is left of it after some halvings.
  void cross(Particle<T>& z, int halvings = 0) const { cross(z, lanes_of(z.x), 0, halvings); }

 private:
  using Table = std::array<std::optional<Particle<T>>, threshold::wide_levels>;

  void cross(Particle<T>& z, LaneMask lanes, double start, int halvings) const {
    lanes &= finite_lanes(z.x) & finite_lanes(z.px);
    if (lanes.none()) return;
    const double share = std::ldexp(1.0, -halvings);
    lanes = try_step(z, lanes, start, share);
    if (lanes.none()) return;
    if (halvings == threshold::most_halvings) {
      for (const auto c : z.coordinates) copy_lanes(z.*c, (z.x + 1.0) * R(da::not_a_number), lanes);
      return;
    }
    cross(z, lanes, start, halvings + 1);
    cross(z, lanes, start + share / 2, halvings + 1);
  }

  // Gives the lanes that have not converged, which it leaves as they were.
  LaneMask try_step(Particle<T>& z, LaneMask lanes, double start, double share) const {
    const double goal = threshold::last_correction * context_.run.epsilon();
    const Particle<T> before = z;
    Table table;
    Lanes<double> last = da::infinity;
    LaneMask lost;
    const int levels = context_.run.wide ? threshold::wide_levels : threshold::levels;
    for (int level = 0; level < levels && lanes.any(); ++level) {
      const Lanes<double> corrections =
          extrapolate(table, level, in_slices(before, start, share, slices_[level]));
      LaneMask done;
      for (int lane = 0; lane < da::batch_lanes && level >= 2; ++lane) {
        const double size = corrections[lane];
        done[lane] = size <= goal || (size <= goal * threshold::stalled_correction && size > last[lane] / 2);
        lost[lane] = lanes[lane] ? std::isnan(size) : lost[lane];
        last[lane] = size;
      }
      for_each_moving([&](auto c) { copy_lanes(z.*c, (*table[level]).*c, done & lanes); });
      lanes &= ~(done | lost);
    }
    if (Body::accelerates) z.update_energy(context_.inverse_beta);
    return lanes | lost;
  }

  Particle<T> in_slices(Particle<T> z, double start, double share, int count) const {
    const R step = R(share) / count;
    const auto flight = body_.flight(step);
    body_.kick(z, step * 0.5, start);
    for (int k = 1; k <= count; ++k) {
      flight(z);
      body_.kick(z, k == count ? step * 0.5 : step, step * k + start);
    }
    return z;
  }

  // Neville's scheme. The table holds its last row, and the best value is at the end of that. t has no say in
  // the size of the correction, so that no result depends on whether it is needed.
  Lanes<double> extrapolate(Table& table, int level, Particle<T> best) const {
    Lanes<double> size;
    for (int column = 0; column < level; ++column) {
      const int coarse = slices_[level - 1 - column] * slices_[level - 1 - column];
      const R weight = R(coarse) / (slices_[level] * slices_[level] - coarse);
      Particle<T> excess = std::move(*table[column]);
      table[column] = best;
      for_each_moving([&](auto c) {
        excess.*c -= best.*c;
        subtract_product(best.*c, excess.*c, weight);
      });
      if (column + 1 < level || level < 2) continue;
      const std::array<const T*, 5> corrections{&excess.x, &excess.px, &excess.y, &excess.py, &excess.pt};
      const std::array<const T*, 5> values{&best.x, &best.px, &best.y, &best.py, &best.pt};
      const std::size_t count = Body::accelerates ? 5 : 4;
      size = relative_size(std::span<const T* const>(corrections).first(count),
                           std::span<const T* const>(values).first(count), body_.sway());
      for (double& each : size) each *= size_of(weight);
    }
    table[level] = std::move(best);
    return size;
  }

  void for_each_moving(const auto& action) const {
    for (int c = 0; c < 4; ++c) action(Particle<T>::coordinates[c]);
    if (context_.timed) action(&Particle<T>::t);
    if (Body::accelerates) action(&Particle<T>::pt);
  }

  const Body& body_;
  const Context<T>& context_;
  const std::array<int, threshold::wide_levels>& slices_;
};

template <class T, class Body>
void cross_body(Particle<T>& z, const Body& body, const Context<T>& context) {
  if (context.slicing.fixed()) return cross_in_slices(z, body, context.slicing);
  Extrapolation<T, Body>(body, context).cross(z);
}

}  // namespace tunescan::engine::lattice
