// Takes a particle through an element.
#pragma once

#include "engine/lattice/motions/particle.hpp"
#include "engine/lattice/numbers/jet.hpp"
#include "engine/lattice/numbers/taylor.hpp"

namespace tunescan::engine::lattice {

// `values` stand for those of all its stages, in order. T is a plain number, a Jet or Taylor.
template <class T>
void traverse(Particle<T>& z, const Element& element, Values<T> values, const Context<T>& context);

}  // namespace tunescan::engine::lattice
