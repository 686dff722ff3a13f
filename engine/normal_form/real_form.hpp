// The paper's section 4.4, back to real space: the transforms, the normal map, and the tunes in the original
// coordinates.
#pragma once

#include "engine/normal_form/normal_form.hpp"

namespace tunescan::engine {

// From displacements and knobs to normal coordinates, and back.
da::Map real_transform(const ComplexBasis& basis, const NormalForm& form);
da::Map real_inverse_transform(const ComplexBasis& basis, const NormalForm& form);

// Each plane turns by its angle advance, and resonant terms are added where they survive. `time` is 1 for a
// map.
da::Map normal_map(const ComplexBasis& basis, const NormalForm& form, const AmplitudeSeries& log_multiplier,
                   const da::Lanes<da::DoubleDouble>& time);

// In turns, with r_j^2 replaced by its series in the displacements.
da::Map tunes_in_displacements(const Tables& tables, const Linearisation& linear,
                               const AmplitudeSeries& log_multiplier, const da::Map& transform);

// Whether a normal form through `order` determines this coefficient of those tunes.
bool determines_tune_at(const Tables& tables, int order, std::size_t monomial);

}  // namespace tunescan::engine
