// The linear optics along a ring, in doubles.
#pragma once

#include "engine/lattice/turn/orbit.hpp"

namespace tunescan::engine::lattice {

struct LocalOptics {
  double position = 0;  // along the design orbit
  Phase orbit;
  Transfer<double> modes{};            // from normal coordinates, with the phases that Modes gives them
  std::array<double, 3> phases{};      // of each mode since the start, in turns
  std::array<double, 4> dispersion{};  // the derivatives of x, px, y and py by a pt that no cavity changes
};

struct RingOptics {
  LocalOptics start;
  std::vector<LocalOptics> stops;  // at the end of each segment
  LocalOptics end;
  double compaction = 0;
};

// `modes` is Modes::from_normal at the start of the closed orbit.
RingOptics ring_optics(const Beamline& line, const CaseValues& values, const LinearOrbit& closed,
                       const da::Matrix& modes);

}  // namespace tunescan::engine::lattice
