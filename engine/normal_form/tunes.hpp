// How far the normal map turns and shrinks each plane, as series in the amplitudes and knobs.
#pragma once

#include "engine/normal_form/nonlinear_steps.hpp"

namespace tunescan::engine {

// [plane][tune term]: a complex series in each r^2 and the knobs. A real plane has the terms of a
// real_plane_logarithm().
using AmplitudeSeries = std::vector<std::vector<da::Lanes<da::Complex>>>;

// The tune terms of K, over z. Term 0 is left at zero.
AmplitudeSeries rates_of(const Tables& tables, const NonlinearSteps& steps, const Spectrum& spectrum);

// The logarithm of the paper's f+, which is i times the angle advance, less the damping.
// Follows K for `time`, which is 1 for a map. `linear` is term 0 of the result.
// Unless the system is symplectic the amplitudes change on the way, and the rates with them.
AmplitudeSeries log_multipliers(const Tables& tables, const da::Algebra& radial, const AmplitudeSeries& rates,
                                const Spectrum& spectrum, const da::Lanes<da::DoubleDouble>& time,
                                const std::vector<da::Lanes<da::Complex>>& linear, bool symplectic);

// The terms from 1 on of one plane, placed at these monomials.
da::ComplexSeries as_series(const da::Algebra& algebra, const std::vector<da::Lanes<da::Complex>>& terms,
                            const std::vector<std::size_t>& monomials);

}  // namespace tunescan::engine
