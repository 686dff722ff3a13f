// One particle through a beamline, with or without its transfer matrices.
#pragma once

#include <array>
#include <optional>

#include "engine/lattice/turn/beamline.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine::lattice {

// x, px, y, py, t, pt.
using Phase = std::array<DoubleDouble, 6>;

template <class Real>
using Transfer = std::array<std::array<Real, 6>, 6>;

// The largest difference in the first `components` coordinates, each in units of its threshold::reach.
double distance(const Phase& a, const Phase& b, int components);

struct Orbit {
  std::vector<Phase> points;  // at the entrance of each item, and at the end
  bool on_axis = true;        // everywhere, with pt at 0 and one value of t
};

Orbit follow(const Beamline& line, const CaseValues& values, const Phase& start, const Run& run);

// The same in doubles, with the matrix of each item.
Orbit follow(const Beamline& line, const CaseValues& values, const Phase& start,
             std::vector<Transfer<double>>& matrices);

struct ClosedOrbit {
  Phase start;
  da::Matrix one_turn;  // in the variables of the map
};

// By Newton's method. Without cavities, t and pt stay those of `guess`.
std::optional<ClosedOrbit> find_closed_orbit(const Beamline& line, const CaseValues& values, Phase guess,
                                             const Run& run);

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
