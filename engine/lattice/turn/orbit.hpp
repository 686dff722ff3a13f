// One particle through a beamline, with or without its transfer matrices.
#pragma once

#include <array>
#include <optional>

#include "engine/lattice/turn/beamline.hpp"
#include "engine/lattice/turn/shortcut.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine::lattice {

struct Orbit {
  std::vector<Phase> points;  // at the entrance of each item, and at the end; none within a shortcut
  bool on_axis = true;        // everywhere, with pt at 0 and one value of t
};

// `shortcuts` are in the order of the ring, and in the precision of `run`.
Orbit follow(const Beamline& line, const CaseValues& values, const Phase& start, const Run& run,
             std::span<const Shortcut> shortcuts = {});

// In doubles.
struct LinearOrbit {
  Orbit orbit;
  std::vector<Transfer<double>> matrices;  // of each item
};

// Wherever the orbit is that of `known`, the elements that depend on no axis have their matrices from there.
LinearOrbit follow_linearly(const Beamline& line, const CaseValues& values, const Phase& start,
                            const LinearOrbit& known = {});

struct ClosedOrbit {
  Phase start;
  da::Matrix one_turn;  // in the variables of the map
};

// By Newton's method. Without cavities, t and pt stay those of `guess`.
std::optional<ClosedOrbit> find_closed_orbit(const Beamline& line, const CaseValues& values, Phase guess,
                                             const Run& run, std::span<const Shortcut> shortcuts = {});

// The closed orbit in double-double, from the one in doubles.
Orbit refined_orbit(const Beamline& line, const CaseValues& values, const ClosedOrbit& rough, const Run& run);

// The t near 0 at which the voltages of all cavities cancel, if their frequencies are the first one's.
DoubleDouble synchronous_time(const Beamline& line, const CaseValues& values);

// Turn after turn in plain doubles.
class Tracker {
 public:
  Tracker(const Beamline& line, const CaseValues& values);
  void turn(std::array<double, 6>& z) const;

 private:
  const Beamline* line_;
  Context<double> context_;
  std::vector<std::vector<double>> values_;  // of each element
};

}  // namespace tunescan::engine::lattice
