// How much memory the work on a lattice takes, beside the normal form.
#pragma once

#include "engine/lattice/lattice.hpp"

namespace tunescan::engine::lattice {

// Upper estimates in bytes.
struct RingMemory {
  double shared = 0;
  double per_batch = 0;
};

// A scan has `lanes` cases in a batch, and shares maps between batches. A lone case has one lane.
RingMemory ring_memory(const Lattice& lattice, int order, int lanes, bool with_double_double);

}  // namespace tunescan::engine::lattice
