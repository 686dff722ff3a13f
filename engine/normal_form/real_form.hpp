// The paper's way back to real space: the normal map, and the tunes in the original coordinates.
#pragma once

#include "engine/normal_form/advance.hpp"

namespace tunescan::engine {

// Each plane turns by its advance, and resonant terms are added where they survive. `time` is 1 for a map.
da::Map normal_map(const ComplexBasis& basis, const NormalForm& form, const Divisors& divisors,
                   const Advance& advance, const da::Lanes<da::DoubleDouble>& time);

// In turns, with r_j^2 replaced by its series in the displacements.
da::Map tunes_in_displacements(const Tables& tables, const Advance& advance, const da::Map& transform);

// Whether a normal form through `order` determines this coefficient of those tunes.
bool determines_tune_at(const Tables& tables, int order, std::size_t monomial);

}  // namespace tunescan::engine
