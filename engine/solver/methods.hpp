// The two methods, each run on the original and on its twin. They give what a batch needs to know of the
// tunes.
#pragma once

#include <array>
#include <utility>

#include "engine/accuracy/resonances.hpp"
#include "engine/accuracy/term_scales.hpp"
#include "engine/solver/replica.hpp"

namespace tunescan::engine {

struct Twins {
  // Calls both, on two threads if there are any. Without a twin, the original stands for it.
  template <class Compute>
  auto both(const Algebra& algebra, const Compute& compute) const {
    std::array<std::optional<decltype(compute(original))>, 2> results;
    algebra.for_each(twin != nullptr ? 2 : 1,
                     [&](std::size_t i) { results[i] = compute(i == 0 ? original : *twin); });
    return results;
  }

  Replica& original;
  Replica* twin;
};

struct TuneRates {
  LaneMask lanes;  // for which they hold
  AmplitudeSeries rates;
  AmplitudeSeries twin_rates;
  TermScales scales;
  AxisSizes inverse_sizes;
  Lanes<DrivenResonance> resonances;
};

// For those of `lanes` that the method can do. They must be symplectic.
TuneRates rates_degree_by_degree(const BatchSetting& setting, Twins twins, LaneMask lanes);

// Also gives the original's normal form.
std::pair<TuneRates, NormalForm> rates_by_lie_steps(const BatchSetting& setting, Twins twins,
                                                    std::size_t time, LaneMask lanes);

}  // namespace tunescan::engine
