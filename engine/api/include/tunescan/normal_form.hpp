// From tracking code to a map, and from a map to its normal form and tunes.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "tunescan/series.hpp"

#pragma GCC visibility push(default)
namespace tunescan {

// The map of `step` about its fixed point, which Newton's method finds from `guess`.
// `step` advances q1, p1, q2, p2, ... in place. The knobs follow them in its argument, and it only reads
// them. Throws std::runtime_error if no fixed point is found.
Map taylor_map(const std::function<void(Map&)>& step, const std::vector<double>& guess, int order,
               const std::vector<double>& knobs = {});

// The numbers are those of an archive's `status`.
enum class Status { ok = 1, resonant, unstable, degenerate, no_fixed_point, not_finite, inaccurate };
std::string_view name(Status status);

struct NormalFormOptions {
  double tolerance = 1e-10;            // relative; tunes that may miss it are `inaccurate`
  std::vector<std::vector<int>> keep;  // resonances to keep, each with one integer for each plane
};

// One mode. The variables of its series are each plane's r = sqrt(2J), then the knobs.
struct Plane {
  Series tune;        // in turns
  Series tune_error;  // the estimated absolute error of each coefficient
  Series damping;     // -log(r after / r before)
  double alpha = 0;
  double beta = 0;
  double gamma = 0;
  double valid_radius = 0;
};

// What could not be determined is NaN.
struct NormalForm {
  Status status = Status::ok;
  std::vector<Plane> planes;
  Map transform;          // from the map's coordinates to normal ones
  Map inverse_transform;  // and back
  Map normal_map;
  std::vector<int> resonance;  // the multiples of the tunes in the lowest driven resonance, if there is one
};

// `map` has the components q1, p1, q2, p2, ... and is expanded about its fixed point.
// A numerical failure is a status. A map or option of the wrong form throws std::invalid_argument.
NormalForm normal_form(const Map& map, const NormalFormOptions& options = {});

}  // namespace tunescan
#pragma GCC visibility pop
