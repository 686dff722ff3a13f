// All that is known of the cases at order 1, in double-double.
#pragma once

#include "engine/dynamics/dynamics.hpp"
#include "engine/linear/modes.hpp"

namespace tunescan::engine {

// For each plane, the lanes in which its eigenvalues are real. Empty in a study without saddles.
using RealPlanes = std::vector<LaneMask>;

// The linear part in normal coordinates, of a map or of a field.
//
// A centre's minus coordinate is the conjugate of its plus coordinate, so a complex map needs one row for
// each plane. In a study with saddles, rows for the minus coordinates follow those.
struct Spectrum {
  int rows() const { return static_cast<int>(eigenvalues.size() + minus.size()); }
  const Lanes<da::Complex>& of_row(std::size_t row) const {
    return row < eigenvalues.size() ? eigenvalues[row] : minus[row - eigenvalues.size()];
  }
  bool is_real(int plane, int lane) const { return !real.empty() && real[plane][lane]; }

  std::vector<da::Lanes<da::Complex>> eigenvalues;  // of each plane's plus coordinate
  bool of_field = false;
  std::vector<da::Lanes<da::Complex>> minus;
  RealPlanes real;
  // Then a saddle's smaller multiplier follows from the larger, which rounding spoils far less.
  bool hamiltonian = false;
};

// From the logarithms, or rates, of a real plane's plus and minus coordinate. As for a centre, `re` is that
// of the amplitude r, and `im` is what the plane is asked for: here its growth.
inline da::Complex real_plane_logarithm(DoubleDouble plus, DoubleDouble minus) {
  return {(minus + plus) * 0.5, minus};
}

struct Linearisation {
  LaneMask with_modes() const;
  LaneMask with_real_planes() const;
  // Whether the larger multiplier of a real plane is negative.
  bool reflects(int plane, int lane) const { return !is_flow && modes[lane].minus_eigenvalue(plane).re < 0; }
  // The logarithm of each plane's eigenvalue for the map over `time`. A map's angle lies in [0, 2 pi).
  // A real plane has its real_plane_logarithm().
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
  bool saddles = false;
};

// Finds the fixed points and their modes. The evaluator's algebra is double-double and of order 1.
Linearisation linearise(const Evaluator& evaluate, Point guess, bool saddles = false);

// At a multiple root, all that is left of a frequency is rounding, on which the twin disagrees.
void drop_frequencies_unlike(Linearisation& linear, const Linearisation& twin);

// The same in other units, but for the point itself.
Linearisation in_units(Linearisation linear, const Units& units);

// The map, or a flow's field, about the fixed point and without its constant part. It is in the evaluator's
// units, as `linear` must be.
Map expand_about_fixed_point(const Evaluator& evaluate, const Linearisation& linear);

}  // namespace tunescan::engine
