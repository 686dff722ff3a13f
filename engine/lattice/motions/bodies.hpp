// Thick elements, each split into a flight and a kick that can both be solved exactly.
//
// flight(share) gives a function that moves a particle over that share of the length. kick() acts for a
// share, at `position` from 0 to 1. sway() is how far the two may throw a particle that ends up near the
// axis.
#pragma once

#include <optional>
#include <vector>

#include "engine/lattice/motions/kicks.hpp"
#include "engine/lattice/thresholds.hpp"

namespace tunescan::engine::lattice {

template <class C>
double sway_of(const C& length, std::span<const C> field) {
  return (size_of(field[0]) + size_of(field[1])) * (1 + size_of(length));
}

// Motion::straight_body has the values of a drift, and then those of a multipole_kick.
template <class T>
struct StraightBody {
  static constexpr bool accelerates = false;

  auto flight(RealOf<T> share) const {
    return [this, length = values[0] * share, design = values[1] * share](Particle<T>& z) {
      drift(z, length, design, context);
    };
  }
  void kick(Particle<T>& z, RealOf<T> share, RealOf<T> /*position*/) const {
    multipole_kick(z, values.subspan(2), share);
  }
  double sway() const { return sway_of(values[0], values.subspan(2)); }

  Values<T> values;
  const Context<T>& context;
};

// Motion::solenoid_body has the length, half of ks, and the values of a multipole_kick if there is one.
template <class T>
struct SolenoidBody {
  static constexpr bool accelerates = false;

  // A helix is an oscillation in a frame that turns by the Larmor angle.
  auto flight(RealOf<T> share) const {
    return [this, length = values[0] * share](Particle<T>& z) {
      const auto& k = values[1];
      const T path = inverse_sqrt(less_squares(z.momentum_squared, z.px + z.y * k, z.py - z.x * k)) * length;
      const T angle = path * k;
      const AngleFunctions<T> of = angle_functions<RealOf<T>>(angle, context.run);
      const T cosine = -(angle * angle * of.versine) + 1.0;
      const T reach = path * of.sinc;
      const T sine = reach * k;
      const auto oscillate = [&](T& q, T& p) {
        T moved = q * cosine + p * reach;
        p = p * cosine - q * sine * k;
        q = std::move(moved);
      };
      oscillate(z.x, z.px);
      oscillate(z.y, z.py);
      roll(z, cosine, sine);
      if (context.timed) z.t += -(z.energy * path) + length * context.inverse_beta;
    };
  }
  void kick(Particle<T>& z, RealOf<T> share, RealOf<T> /*position*/) const {
    multipole_kick(z, values.subspan(2), share);
  }
  double sway() const { return sway_of(values[0], values.subspan(2)); }

  Values<T> values;
  const Context<T>& context;
};

// Motion::rf_body has the values of an rf_kick, the length, and by how much t runs on within it.
template <class T>
struct CavityBody {
  static constexpr bool accelerates = true;

  auto flight(RealOf<T> share) const {
    return [this, length = values[3] * share](Particle<T>& z) { drift(z, length, length, context); };
  }
  void kick(Particle<T>& z, RealOf<T> share, RealOf<T> position) const {
    rf_kick(z, values, z.t - values[4] * (position - 0.5), share, context);
  }
  double sway() const { return size_of(values[0]) + size_of(values[1]); }

  Values<T> values;
  const Context<T>& context;
};

// Motion::sector_body has the length, the angle, and the field on the midplane as in a multipole_kick.
//
// With r = 1 + h x, the kick is minus the gradient of a potential V, and Maxwell's equations ask for
// r (V_xx + V_yy) = h V_x. That gives each power of y from the two before it.
template <class T>
class SectorBody {
 public:
  using C = CoefficientOf<T>;
  using R = RealOf<T>;
  static constexpr bool accelerates = false;

  SectorBody(Values<T> values, const Context<T>& context)
      : values_(values), context_(context), curvature_(values[1] * inverse(values[0])) {
    const Values<T> field = values.subspan(2);
    const int count = static_cast<int>(field.size()) / 2;
    const int margin = threshold::field_margin * (context.run.wide ? 2 : 1) + (context.run.twin ? 1 : 0);
    const int degree = context.on_axis ? context.order + 1 : std::max(context.order, count) + 1 + margin;
    const C zero = like(curvature_, R(0));
    // The uniform part is left to kick().
    const auto on_midplane = [&](int n, int skew) {
      const auto term = [&](int m) { return m < 1 - skew || m >= count ? zero : field[2 * m + skew]; };
      return term(n) + term(n - 1) * curvature_;
    };
    std::array<std::vector<C>, 2> rows;
    for (int i = 0; i <= degree; ++i) {
      rows[0].push_back(i == 0 ? zero : on_midplane(i - 1, 0) * (R(1) / i));
      if (i < degree) rows[1].push_back(-on_midplane(i, 1));
    }
    for (int j = 0; j <= degree; ++j) {
      std::vector<C>& row = rows[j % 2];
      for (int i = 0; i + j <= degree; ++i) {
        if (is_zero(row[i])) continue;
        if (i > 0) by_x_.push_back({i - 1, j, row[i] * R(i)});
        if (j > 0) by_y_.push_back({i, j - 1, row[i] * R(j)});
        highest_ = {std::max(highest_[0], i), std::max(highest_[1], j)};
      }
      for (int i = 0; i + j + 2 <= degree; ++i) {
        const C source = row[i + 2] * R((i + 2) * (i + 1)) + row[i + 1] * curvature_ * R((i + 1) * (i - 1));
        row[i] = source * (R(-1) / ((j + 2) * (j + 1)));
        if (i > 0) subtract_product(row[i], row[i - 1], curvature_);
      }
    }
  }

  auto flight(R share) const {
    const C length = values_[0] * share;
    const C angle = values_[1] * share;
    const AngleFunctions<C> of = angle_functions<R>(angle, context_.run);
    const C sagging = angle * of.versine;
    return [this, arc = Arc<C>{-(angle * sagging) + 1.0, angle * of.sinc, length * of.sinc, length * sagging,
                               length}](Particle<T>& z) { drift_along(z, arc, context_); };
  }

  void kick(Particle<T>& z, R share, R /*position*/) const {
    fill_powers(x_powers_, z.x, highest_[0]);
    fill_powers(y_powers_, z.y, highest_[1]);
    subtract_product(z.px, sum_of(by_x_) + (z.x * curvature_ + 1.0) * values_[2], share);
    subtract_product(z.py, sum_of(by_y_), share);
  }

  double sway() const { return sway_of(values_[0], values_.subspan(2)); }

 private:
  struct Term {
    int x_power;
    int y_power;
    C coefficient;
  };

  static void fill_powers(std::vector<T>& powers, const T& base, int highest) {
    powers.clear();
    powers.push_back(like(base, R(1)));
    for (int k = 1; k <= highest; ++k)
      powers.push_back(powers[k / 2 + (k == 1 ? 0 : k % 2)] * (k == 1 ? base : powers[k / 2]));
  }

  T sum_of(const std::vector<Term>& terms) const {
    T sum = like(x_powers_[0], R(0));
    for (auto term = terms.begin(); term != terms.end();) {
      const int y_power = term->y_power;
      T row = like(sum, R(0));
      for (; term != terms.end() && term->y_power == y_power; ++term)
        add_product(row, x_powers_[term->x_power], term->coefficient);
      add_product(sum, row, y_powers_[y_power]);
    }
    return sum;
  }

  Values<T> values_;
  const Context<T>& context_;
  C curvature_;
  std::vector<Term> by_x_;
  std::vector<Term> by_y_;
  std::array<int, 2> highest_{};
  mutable std::vector<T> x_powers_;
  mutable std::vector<T> y_powers_;
};

}  // namespace tunescan::engine::lattice
