// How the linear part moves the points of one plane.
#pragma once

#include <span>

#include "engine/dynamics/status.hpp"
#include "kernels/complex.hpp"

namespace tunescan::engine {

enum class PlaneKind {
  centre,            // it turns, and may be damped
  repelling_spiral,  // it turns and grows
  growing,           // real eigenvalues, such as those of a saddle: along this one it grows
  shrinking,         // and along this one it shrinks
  neutral            // a real eigenvalue that does neither
};

// Of the plane that an eigenvalue belongs to. `scale` is the size of a field's largest one.
PlaneKind kind_of_plane(da::Complex eigenvalue, bool is_field, double scale, double resolution);

// Whether a spiral that repels is mirrored by one that attracts, as where two modes of a Hamiltonian have
// met.
bool has_complex_quadruple(std::span<const da::Complex> eigenvalues, bool is_field, double resolution);

// Whether a field whose planes pass for centres grows all the same, over so long a time.
bool grows_over(double time, std::span<const da::Complex> eigenvalues, double resolution);

struct Stability {
  Status status = Status::ok;
  int real_planes = 0;
};

// What its eigenvalues make of a case. With `saddles`, planes that are no centres pass too.
Stability stability(std::span<const da::Complex> eigenvalues, bool is_field, double scale, double resolution,
                    bool saddles);

}  // namespace tunescan::engine
