// Orbits of one case: their tunes, measured from their turns, beside those of the series.
#pragma once

#include <optional>
#include <string_view>

#include "engine/dynamics/dynamics.hpp"
#include "engine/tracking/case_series.hpp"
#include "engine/tracking/centre_manifold.hpp"
#include "engine/tracking/point_taylor.hpp"

namespace tunescan::engine {

enum class Fate {
  regular,
  irregular,  // its two halves give different tunes: chaotic, or too near a resonance for its length
  escaped,    // a separatrix lies between it and the fixed point
  lost        // it ran away, met a singularity, or left the section
};
std::string_view name(Fate fate);

struct Orbit {
  Coordinates radii;  // at the start, in each plane
  Fate fate = Fate::lost;
  std::vector<Coordinates> turns;  // the displacement at the start and after each turn
  // For each plane. A tracked tune is NaN in a plane that starts at rest, and on an escaped or lost orbit.
  Coordinates series_tune;
  Coordinates tracked_tune;
  Coordinates tracking_error;
  bool rough_start = false;   // the transform does not reach the radii, so the orbit has them only roughly
  bool in_slow_beat = false;  // it is irregular because its amplitudes drift, with a beat longer than it is

  bool agrees(double tolerance) const;
  // Whether more turns might change how it compares with the series.
  bool is_open(double tolerance) const;
};

// Shared read-only between threads.
class Tracker {
 public:
  // `row` has one time. Throws std::runtime_error if the case does not move, or too fast. Orbits start at
  // `phases` in the normal coordinates of each plane, and by default on the p axes.
  Tracker(CaseSeries series, const System& system, const Row& row, Coordinates phases = {});
  Tracker(const Tracker&) = delete;

  const CaseSeries& series() const { return series_; }
  // With no count of turns, it takes a hundred oscillations, and more if the tolerance needs them. A damped
  // orbit ends once it has lost most of its amplitude.
  Orbit orbit(const Coordinates& radii, std::optional<int> turns, double tolerance) const;

 private:
  Orbit orbit_of_length(const Coordinates& radii, int turns, double tolerance, bool test_separatrix) const;
  bool transform_holds(const Coordinates& normal) const;
  // For so many oscillations of the slowest plane.
  double turns_for(double count) const;
  int default_turns() const;
  // Visits the displacement after every step, of which a turn of a flow may have several.
  bool follow(const Coordinates& start, int turns,
              const std::function<void(const Coordinates&)>& visit) const;
  // The farthest that a short orbit gets from the fixed point, over the distance at which it starts.
  double stretch(Coordinates start, double share) const;
  bool beyond_separatrix(const Coordinates& start) const;
  void measure(Orbit& orbit, const std::vector<Coordinates>& phase_steps) const;
  // `squares` has each plane's r^2 at every step.
  void judge_beats(Orbit& orbit, const std::vector<Coordinates>& squares, double tolerance) const;

  CaseSeries series_;
  Model model_;
  Cases cases_;
  Coordinates linear_tunes_;
  double damping_;  // the strongest of the planes', per turn; zero if it is only rounding
  int steps_per_turn_;
  double step_time_;
  Polynomial to_linear_;  // the transform's linear part
  PointTaylor flow_series_;
  CentreManifold manifold_;
  Coordinates phases_;
};

}  // namespace tunescan::engine
