// The paper's linear transformation, for any number of coupled planes.
#pragma once

#include <vector>

#include "engine/dynamics/status.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine {

struct Twiss {
  da::DoubleDouble alpha;
  da::DoubleDouble beta;
  da::DoubleDouble gamma;
};

// In normal coordinates the matrix multiplies each plane's q + i p by its eigenvalue. In a real plane it
// multiplies q by the eigenvalue of the smaller multiplier, and p by that of the larger one.
struct Modes {
  // Modes whose numbers are all NaN.
  static Modes failed(Status status, int size);

  bool is_real(int plane) const { return !minus.empty() && eigenvalues[plane].im == 0; }
  da::Complex minus_eigenvalue(int plane) const {
    return minus.empty() ? conj(eigenvalues[plane]) : minus[plane];
  }
  // Of a mode, in its own pair of variables. NaN for a real plane.
  Twiss twiss(int plane) const;

  Status status = Status::pending;
  std::vector<da::Complex> eigenvalues;  // of each plane's plus coordinate
  da::Matrix from_normal;
  da::Matrix to_normal;
  std::vector<da::Complex> minus;  // the eigenvalues of the minus coordinates; empty unless a plane is real
};

// `resolution` is the relative uncertainty of the matrix, which decides what counts as equal or as stable.
// Without `saddles`, only centres have modes.
Modes find_modes(const da::Matrix& matrix, bool is_field, double resolution, bool saddles = false);

}  // namespace tunescan::engine
