// The maps of single elements, eight at a time.
#pragma once

#include "engine/lattice/turn/orbit.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine::lattice {

struct Passage {
  int element = 0;
  const CaseValues* values = nullptr;
  Phase entry;
  bool on_axis = false;
};

// One passage a lane; spare lanes repeat the last. All must be alike in their element's form and in
// `on_axis`. The components are those of a StoredMap, but keep their constant parts.
da::Map element_maps(const Beamline& line, std::span<const Passage* const> passages,
                     const da::Algebra& algebra, const Run& run, bool timed);

}  // namespace tunescan::engine::lattice
