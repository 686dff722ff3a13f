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

// In normal coordinates the matrix multiplies each plane's q + i p by its eigenvalue.
struct Modes {
  // Modes whose numbers are all NaN.
  static Modes failed(Status status, int size);

  // Of a mode, in its own pair of variables.
  Twiss twiss(int plane) const;

  Status status = Status::pending;
  std::vector<da::Complex> eigenvalues;  // of each plane's plus coordinate
  da::Matrix from_normal;
  da::Matrix to_normal;
};

// `resolution` is the relative uncertainty of the matrix, which decides what counts as equal or as stable.
Modes find_modes(const da::Matrix& matrix, bool is_field, double resolution);

}  // namespace tunescan::engine
