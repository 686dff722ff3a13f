// All that is known of the cases at order 1, in double-double.
#pragma once

#include "engine/dynamics/dynamics.hpp"
#include "engine/linear/modes.hpp"

namespace tunescan::engine {

// The linear part in normal coordinates, of a map or of a field.
struct Spectrum {
  std::vector<da::Lanes<da::Complex>> eigenvalues;  // of each plane's plus coordinate
  bool of_field = false;
};

struct Linearisation {
  LaneMask with_modes() const;
  // The logarithm of each plane's eigenvalue for the map over `time`. A map's angle lies in [0, 2 pi).
  std::vector<Lanes<da::Complex>> log_multipliers(const Lanes<DoubleDouble>& time) const;
  // Of the system itself: for a flow, of its field.
  Spectrum spectrum() const;
  Spectrum spectrum_of_map(const Lanes<DoubleDouble>& time) const;

  int lanes;
  bool is_flow;
  bool hamiltonian;
  FixedPoints fixed;
  Lanes<Modes> modes;  // with the status of the fixed point, if that failed
  Lanes<double> resolution;
};

// Finds the fixed points and their modes. The evaluator's algebra is double-double and of order 1.
Linearisation linearise(const Evaluator& evaluate, Point guess);

// At a multiple root, all that is left of a frequency is rounding, on which the twin disagrees.
void drop_frequencies_unlike(Linearisation& linear, const Linearisation& twin);

// The same in other units, but for the point itself.
Linearisation in_units(Linearisation linear, const Units& units);

// The map, or a flow's field, about the fixed point and without its constant part. It is in the evaluator's
// units, as `linear` must be.
Map expand_about_fixed_point(const Evaluator& evaluate, const Linearisation& linear);

}  // namespace tunescan::engine
