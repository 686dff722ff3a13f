// The terms of a normal Hamiltonian: powers of each plane's plus and minus coordinate, then of each knob.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/monomials.hpp"

namespace tunescan::engine {

// A map of some order determines its Hamiltonian through one degree more. These are all such monomials that
// are at least quadratic in the coordinates, in the order of the monomials, for the map's `monomials`.
std::vector<std::vector<std::uint8_t>> hamiltonian_terms(const da::Monomials& monomials, int planes,
                                                         int order);
std::size_t hamiltonian_term_count(int planes, int knobs, int order);

}  // namespace tunescan::engine
