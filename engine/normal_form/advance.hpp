// How far one map turns and stretches a plane of any kind.
#pragma once

#include "engine/normal_form/tunes.hpp"

namespace tunescan::engine {

// One term of each series.
struct Advance {
  da::DoubleDouble angle;   // for a real plane 0, or pi if it reflects
  da::DoubleDouble growth;  // the logarithm of the size of the larger multiplier
};

inline Advance advance_of(const Linearisation& linear, const AmplitudeSeries& log_multiplier, int plane,
                          std::size_t term, int lane) {
  const da::Complex logarithm = log_multiplier[plane][term][lane];
  if (!linear.modes[lane].is_real(plane)) return {logarithm.im, logarithm.re};
  const bool backwards = log_multiplier[plane][0][lane].im < log_multiplier[plane][0][lane].re;
  return {term == 0 && linear.reflects(plane, lane) ? da::pi : 0,
          backwards ? 2 * logarithm.re - logarithm.im : logarithm.im};
}

}  // namespace tunescan::engine
