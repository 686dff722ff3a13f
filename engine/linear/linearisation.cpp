#include "engine/linear/linearisation.hpp"

#include <algorithm>
#include <utility>

#include "engine/linear/thresholds.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {

LaneMask Linearisation::with_modes() const {
  LaneMask found;
  for (int lane = 0; lane < lanes; ++lane) found[lane] = modes[lane].status == Status::ok;
  return found;
}

LaneMask Linearisation::with_real_planes() const {
  LaneMask found;
  for (int lane = 0; lane < lanes; ++lane) found[lane] = !modes[lane].minus.empty();
  return found;
}

Spectrum Linearisation::spectrum() const {
  Spectrum spectrum{std::vector<Lanes<da::Complex>>(modes.front().eigenvalues.size()), is_flow};
  for (std::size_t plane = 0; plane < spectrum.eigenvalues.size(); ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      spectrum.eigenvalues[plane][lane] = modes[lane].eigenvalues[plane];
      if (is_flow && hamiltonian) spectrum.eigenvalues[plane][lane].re = 0;
    }
  }
  if (!saddles) return spectrum;
  spectrum.hamiltonian = hamiltonian;
  spectrum.minus = spectrum.eigenvalues;
  spectrum.real.resize(spectrum.minus.size());
  for (int plane = 0; plane < spectrum.minus.size(); ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      da::Complex& plus = spectrum.eigenvalues[plane][lane];
      da::Complex& minus = spectrum.minus[plane][lane] = conj(plus);
      if (!modes[lane].is_real(plane)) continue;
      spectrum.real[plane].set(lane);
      minus = modes[lane].minus[plane];
      if (hamiltonian) plus = is_flow ? -minus : 1.0 / minus;
    }
  }
  return spectrum;
}

std::vector<Lanes<da::Complex>> Linearisation::log_multipliers(const Lanes<DoubleDouble>& time) const {
  Spectrum own = spectrum();
  for (int plane = 0; plane < own.eigenvalues.size(); ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      const auto logarithm = [&](da::Complex value) { return is_flow ? value * time[lane] : log(value); };
      da::Complex& value = own.eigenvalues[plane][lane];
      value = logarithm(value);
      if (own.is_real(plane, lane)) {
        value = real_plane_logarithm(value.re, logarithm(own.minus[plane][lane]).re);
      } else if (!is_flow && value.im < 0) {
        value.im += 2 * da::pi;
      }
    }
  }
  return std::move(own.eigenvalues);
}

Spectrum Linearisation::spectrum_of_map(const Lanes<DoubleDouble>& time) const {
  Spectrum turned = spectrum();
  if (!std::exchange(turned.of_field, false)) return turned;
  for (auto* rows : {&turned.eigenvalues, &turned.minus}) {
    for (Lanes<da::Complex>& row : *rows) {
      for (int lane = 0; lane < lanes; ++lane) row[lane] = exp(row[lane] * time[lane]);
    }
  }
  return turned;
}

Linearisation linearise(const Evaluator& evaluate, Point guess, bool saddles) {
  const Model& model = evaluate.model();
  Linearisation linear{evaluate.algebra.lanes(), model.dynamics->is_field(), model.hamiltonian(),
                       model.dynamics->fixed_points(evaluate, std::move(guess))};
  linear.saddles = saddles;
  for (int lane = 0; lane < linear.lanes; ++lane) {
    linear.resolution[lane] = model.dynamics->resolution(evaluate.cases, lane);
    const Status status = linear.fixed.status[lane];
    linear.modes[lane] = status == Status::ok ? find_modes(linear.fixed.jacobian[lane], linear.is_flow,
                                                           linear.resolution[lane], saddles)
                                              : Modes::failed(status, model.components());
  }
  return linear;
}

void drop_frequencies_unlike(Linearisation& linear, const Linearisation& twin) {
  const auto agree = [](da::Complex a, da::Complex b) {
    return magnitude(a - b) <= threshold::same_linear_part * magnitude(a);
  };
  for (int lane = 0; lane < linear.lanes && linear.is_flow; ++lane) {
    Modes& modes = linear.modes[lane];
    if (modes.status == Status::ok &&
        !(std::ranges::equal(modes.eigenvalues, twin.modes[lane].eigenvalues, agree) &&
          std::ranges::equal(modes.minus, twin.modes[lane].minus, agree))) {
      modes = Modes::failed(Status::degenerate, modes.from_normal.size());
    }
  }
}

Linearisation in_units(Linearisation linear, const Units& units) {
  for (int lane = 0; lane < linear.lanes && units.any(); ++lane) {
    Modes& modes = linear.modes[lane];
    da::Matrix& jacobian = linear.fixed.jacobian[lane];
    for (int row = 0; row < jacobian.size(); ++row) {
      const int exponent = units.variables[row][lane];
      for (int column = 0; column < jacobian.size(); ++column) {
        jacobian(row, column) = ldexp(jacobian(row, column), units.variables[column][lane] - exponent);
        modes.from_normal(row, column) =
            ldexp(modes.from_normal(row, column), units.amplitude[lane] - exponent);
        modes.to_normal(column, row) = ldexp(modes.to_normal(column, row), exponent - units.amplitude[lane]);
      }
    }
  }
  return linear;
}

Map expand_about_fixed_point(const Evaluator& evaluate, const Linearisation& linear) {
  const Dynamics& dynamics = *evaluate.model().dynamics;
  Map map = restricted(dynamics.expand(evaluate, linear.fixed.point).map, da::from_degree(1));
  if (evaluate.units != nullptr && evaluate.units->any()) {
    const Exponents& units = evaluate.units->variables;
    map = rescaled(std::move(map), dynamics.uses_units() ? Exponents(units.size()) : units, units);
  }
  if (!dynamics.integrates()) return map;
  // An integration that does not repeat the one behind the linear part has followed another orbit.
  LaneMask astray;
  for (int lane = 0; lane < linear.lanes; ++lane) {
    const da::Matrix& known = linear.fixed.jacobian[lane];
    astray[lane] =
        spectral_size(jacobian(map, lane) - known) > threshold::same_linear_part * spectral_size(known);
  }
  for (Series& component : map) invalidate_lanes(component, astray);
  return map;
}

}  // namespace tunescan::engine
