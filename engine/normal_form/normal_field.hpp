// The vector field whose flow is the normal form, from which its Hamiltonian follows.
// Fields here have a component for each plus and minus coordinate, with the linear part.
#pragma once

#include "engine/normal_form/normal_form.hpp"

namespace tunescan::engine {

// Without resonant terms: each plane turns at the rates `angles`, or if it is real, grows at them.
da::ComplexMap field_of_angles(const ComplexBasis& basis,
                               const std::vector<std::vector<Lanes<DoubleDouble>>>& angles,
                               const RealPlanes& real);

// With them, through `order`. For a map with the linear `log_multipliers`, it is the field whose flow over a
// time of 1 is the normal map, but for a turn by the tunes of the exact resonance, which leaves the field as
// it is.
da::ComplexMap resonant_field(const ComplexBasis& basis, const NormalForm& form,
                              const std::vector<Lanes<da::Complex>>& log_multipliers, int order);

}  // namespace tunescan::engine
