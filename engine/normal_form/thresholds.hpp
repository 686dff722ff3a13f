// The numbers that steer the nonlinear steps.
#pragma once

namespace tunescan::engine::threshold {

// A divisor vanishes within its degree times this share of the eigenvalue: a tune that is given to the 16
// digits of a double is then on its resonance.
inline constexpr double vanishing_divisor = 1e-14;
// Or within this many resolutions of the eigenvalue, as both its terms are uncertain.
inline constexpr double divisor_resolutions = 2;
// A smaller relative loss of amplitude is a few roundings of a double, and no damping.
inline constexpr double least_loss = 1e-15;
// Resonances are small whole numbers. What is left of one beside the others is rounding if it is below this.
inline constexpr double dependent_resonance = 1e-12;

}  // namespace tunescan::engine::threshold
