// How the linear part moves the points of one plane.
#pragma once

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

// What a plane of this kind makes of its case.
Status status_of(PlaneKind kind);

}  // namespace tunescan::engine
