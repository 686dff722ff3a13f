// The paper's first two steps as one transform: the shift to the fixed point, and the matrix of its modes.
#pragma once

#include "engine/linear/linearisation.hpp"

namespace tunescan::engine {

struct LinearTransform {
  // From series in the coordinates of the linear step to the displacements.
  Map to_displacements(const Map& normal) const;
  // Those coordinates, as series in the displacements and knobs.
  Map from_displacements() const;

  Map shift;  // how the fixed point moves with the knobs
  Lanes<da::Matrix> from_normal;
  Lanes<da::Matrix> to_normal;
};

LinearTransform linear_transform(const Linearisation& linear, Map shift);

}  // namespace tunescan::engine
