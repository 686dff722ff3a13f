// Identities that a result must satisfy, as relative errors by degree.
#pragma once

#include "kernels/series.hpp"

namespace tunescan::engine {

using ByDegree = std::vector<da::Lanes<double>>;

// Of each coefficient.
da::Series absolute(da::Series series);

// normal_map o transform against transform o map. The map has no constant part.
ByDegree conjugacy_residual(const da::Map& map, const da::Map& transform, const da::Map& normal_map);

// The Poisson brackets of the components against those of the variables, relative to the sum of the absolute
// values of their terms. Entry d is the largest of all that the degrees through d determine.
ByDegree symplectic_defect(const da::Map& map);

}  // namespace tunescan::engine
