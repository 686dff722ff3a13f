#include "engine/normal_form/frame.hpp"

#include <algorithm>

#include "engine/dynamics/expansion.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

// An integration that does not repeat the one behind the linear part has followed another orbit.
Map checked_expansion(const Evaluator& evaluate, const Linearisation& linear) {
  Map map = restricted(expand(evaluate, linear.fixed.point).map, da::from_degree(1));
  if (evaluate.model().rates.empty()) return map;
  LaneMask astray;
  for (int lane = 0; lane < linear.lanes; ++lane) {
    const da::Matrix& known = linear.fixed.jacobian[lane];
    astray[lane] = spectral_size(jacobian(map, lane) - known) > 1e-4 * spectral_size(known);
  }
  for (Series& component : map) invalidate_lanes(component, astray);
  return map;
}

}  // namespace

Linearisation::Linearisation(const Evaluator& evaluate, Point guess)
    : lanes(evaluate.algebra.lanes()),
      is_flow(evaluate.model().system.kind == SystemKind::flow),
      hamiltonian(evaluate.model().hamiltonian()),
      fixed(find_fixed_points(evaluate, std::move(guess))) {
  for (int lane = 0; lane < lanes; ++lane) {
    modes[lane] = fixed.status[lane] == Status::ok
                      ? find_modes(fixed.jacobian[lane], is_flow, evaluate.model().resolution)
                      : Modes::failed(fixed.status[lane], evaluate.model().components());
  }
}

void Linearisation::drop_frequencies_unlike(const Linearisation& twin) {
  for (int lane = 0; lane < lanes && is_flow; ++lane) {
    if (modes[lane].status != Status::ok) continue;
    const auto agree = [](da::Complex a, da::Complex b) { return magnitude(a - b) <= 1e-4 * magnitude(a); };
    if (!std::ranges::equal(modes[lane].eigenvalues, twin.modes[lane].eigenvalues, agree)) {
      modes[lane] = Modes::failed(Status::degenerate, modes[lane].from_normal.size());
    }
  }
}

Spectrum Linearisation::spectrum() const {
  Spectrum spectrum{std::vector<Lanes<da::Complex>>(modes.front().eigenvalues.size()), is_flow};
  for (std::size_t plane = 0; plane < spectrum.eigenvalues.size(); ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      spectrum.eigenvalues[plane][lane] = modes[lane].eigenvalues[plane];
      if (is_flow && hamiltonian) spectrum.eigenvalues[plane][lane].re = 0;
    }
  }
  return spectrum;
}

std::vector<Lanes<da::Complex>> Linearisation::advance(const Lanes<DoubleDouble>& time) const {
  std::vector<Lanes<da::Complex>> logarithms = spectrum().eigenvalues;
  for (Lanes<da::Complex>& plane : logarithms) {
    for (int lane = 0; lane < lanes; ++lane) {
      plane[lane] = is_flow ? plane[lane] * time[lane] : log(plane[lane]);
      if (!is_flow && plane[lane].im < 0) plane[lane].im += 2 * da::pi;
    }
  }
  return logarithms;
}

Spectrum Linearisation::spectrum_of_map(const Lanes<DoubleDouble>& time) const {
  if (!is_flow) return spectrum();
  Spectrum turned{advance(time), false};
  for (Lanes<da::Complex>& plane : turned.eigenvalues) {
    for (int lane = 0; lane < lanes; ++lane) plane[lane] = exp(plane[lane]);
  }
  return turned;
}

Frame::Frame(const Evaluator& evaluate, const ComplexBasis& basis, const Linearisation& linear)
    : basis_(basis),
      rounding_(evaluate.rounding),
      expansion_(checked_expansion(evaluate, linear)),
      shift_(fixed_point_series(expansion_, linear.is_flow)) {
  for (int lane = 0; lane < linear.lanes; ++lane) {
    from_normal_[lane] = linear.modes[lane].from_normal;
    to_normal_[lane] = linear.modes[lane].to_normal;
  }
}

Map Frame::to_displacements(const Map& normal) const {
  Map displacements = from_normal_ * normal;
  for (std::size_t v = 0; v < shift_.size(); ++v) displacements[v] += shift_[v];
  return displacements;
}

// Under the shift, the linear terms only give terms in the knobs alone, and all of those cancel.
da::ComplexMap Frame::diagonalised(const Map& map) const {
  const Algebra& algebra = basis_.algebra();
  Map inner = to_displacements(da::identity_map<DoubleDouble>(algebra, static_cast<int>(map.size())));
  rounding_.disturb(inner, 2);
  Map nonlinear = compose(restricted(map, da::from_degree(2)), inner);
  if (map.size() < algebra.variables()) {
    const Map of_knobs = compose(nonlinear, Map(map.size(), Series(algebra)));
    for (std::size_t v = 0; v < map.size(); ++v) nonlinear[v] -= of_knobs[v];
  }
  nonlinear = to_normal_ * nonlinear;
  rounding_.disturb(nonlinear, 3);
  return basis_.to_complex(nonlinear);
}

Map Frame::transform(const da::ComplexMap& steps) const {
  Map shifted = da::identity_map<DoubleDouble>(basis_.algebra(), static_cast<int>(shift_.size()));
  for (std::size_t v = 0; v < shift_.size(); ++v) shifted[v] -= shift_[v];
  return compose(basis_.to_real(steps), to_normal_ * shifted);
}

Map Frame::inverse_transform(const da::ComplexMap& inverse_steps) const {
  return to_displacements(basis_.to_real(inverse_steps));
}

}  // namespace tunescan::engine
