// The paper's first two steps: the shift to the fixed point, and the linear transformation.
#pragma once

#include "engine/dynamics/fixed_point.hpp"
#include "engine/linear/modes.hpp"
#include "engine/normal_form/complex_basis.hpp"
#include "engine/normal_form/divisors.hpp"

namespace tunescan::engine {

// All that is known of the cases at order 1, in double-double.
struct Linearisation {
  // The evaluator's algebra should be double-double and of order 1.
  Linearisation(const Evaluator& evaluate, Point guess);

  // At a multiple root, all that is left of a frequency is rounding, on which the twin disagrees.
  void drop_frequencies_unlike(const Linearisation& twin);

  // The logarithm of each plane's eigenvalue for the map over `time`. A map's angle lies in [0, 2 pi).
  std::vector<Lanes<da::Complex>> advance(const Lanes<DoubleDouble>& time) const;
  // Of the system itself: for a flow, of its field.
  Spectrum spectrum() const;
  Spectrum spectrum_of_map(const Lanes<DoubleDouble>& time) const;

  int lanes;
  bool is_flow;
  bool hamiltonian;
  FixedPoints fixed;
  Lanes<Modes> modes;  // with the status of the fixed point, if that failed
};

// The system expanded about its fixed point, and the way from there to the coordinates of the linear step.
class Frame {
 public:
  Frame(const Evaluator& evaluate, const ComplexBasis& basis, const Linearisation& linear);

  // The map, or a flow's field, without its constant part.
  const Map& expansion() const { return expansion_; }
  // How the fixed point moves with the knobs.
  const Map& shift() const { return shift_; }

  // The nonlinear part of a map or field with this fixed point, in the complex coordinates of the linear
  // step.
  da::ComplexMap diagonalised(const Map& map) const;
  // Completes the nonlinear steps, or their inverse, to the real transform of the displacements.
  Map transform(const da::ComplexMap& steps) const;
  Map inverse_transform(const da::ComplexMap& inverse_steps) const;

 private:
  Map to_displacements(const Map& normal) const;

  const ComplexBasis& basis_;
  Rounding rounding_;
  Map expansion_;
  Map shift_;
  Lanes<da::Matrix> from_normal_;
  Lanes<da::Matrix> to_normal_;
};

}  // namespace tunescan::engine
