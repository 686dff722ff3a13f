// The numbers behind error estimates and the valid radius. docs/accuracy.md has the coverage that they give.
#pragma once

namespace tunescan::engine::threshold {

// The difference to the twin is one sample of the noise, and may be small by chance.
inline constexpr double safety = 4;
// A difference this many times the known noise has a new source, of which it is the only sample.
inline constexpr double new_noise = 100;
inline constexpr double new_noise_safety = 5;
// The weight of the difference in growth. Both samples are seldom small at once, so it needs less safety.
inline constexpr double second_sample = 0.5;
// By how much the roundings of a long chain of operations may exceed those of one.
inline constexpr double summed_noise = 30;
// A term that differs from its twin by more than this share of what it sums is nothing but noise.
inline constexpr double all_noise = 1e-3;
// Shared roundings are assumed in the summed terms, but of no more than this many times the result.
inline constexpr double assumed_cancellation = 16;
// Unless the result is within this many of their roundings.
inline constexpr double last_bits = 1e4;
// A coefficient is judged as if it had at least this share of the size that the terms before it lead one to
// expect.
inline constexpr double least_share = 0.02;
// One that is less than a rounding of that size is judged as if it were a rounding.
inline constexpr double negligible_share = 0x1p-53;
// Within this many errors, a value cannot be told from zero.
inline constexpr double errors_from_zero = 10;
// In binary orders of magnitude. Series may grow or shrink by this much before the units change. With as much
// again for the units of the variables, that leaves 1e-120 to 1e120 for the values of the expressions.
inline constexpr int safe_range = 250;
// Terms within this range were not spoilt by an overflow or underflow on the way.
inline constexpr int trusted_range = 500;
// Each change of units is from terms of higher degrees. Three reach the end of any series.
inline constexpr int most_unit_changes = 3;
// Once the squarings of a flow have magnified a rounding to this angle, its map may as well have died away.
inline constexpr double lost_angle = 1;
// Below this, the low word of a double-double underflows.
inline constexpr double smallest_wide = 1e-270;
// In roundings of the working precision. A system that is symplectic within this counts as symplectic.
inline constexpr double symplectic_roundings = 100;
// A map file has a Hamiltonian if it is symplectic within this many of its resolutions, or the tolerance.
inline constexpr double symplectic_resolutions = 1e3;
// A class of terms gives a scale only if it is this far above its noise.
inline constexpr double scale_clearance = 1e4;
// A resonant term is driven if it is this far above the noise of its class.
inline constexpr double driven_clearance = 100;

// A last coefficient that is this many times too small for the two before it is passing through zero.
inline constexpr double dip = 4;
// How many terms back the growth of a series is measured, to bridge changes of sign.
inline constexpr int slope_terms = 3;
// The share by which the transform's missing terms may move the radius.
inline constexpr double radius_error = 1e-3;

}  // namespace tunescan::engine::threshold
