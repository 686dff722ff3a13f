// The numbers that steer the linear step. Most are in units of the matrix's resolution.
#pragma once

namespace tunescan::engine::threshold {

// Rounding moves a double eigenvalue of a map by the root of the resolution, times this factor's root. A tune
// that close to a whole or half number cannot be told from it.
inline constexpr double double_root_blur = 8;
// A field's eigenvalue within this of the real axis, or of zero, is there but for rounding.
inline constexpr double field_blur = 100;
// Eigenvalues within this are equal. Their eigenvectors would be all rounding.
inline constexpr double equal_eigenvalues = 10;
// What rounding can leave of a zero after products of matrices: a growth, a coupling, a difference of shares.
inline constexpr double matrix_noise = 1e3;
// A growth within that noise still adds up over a long time. One that stands clear of the resolution by
// `equal_eigenvalues` counts once it shows in the ninth digit of a map, and any counts from the third digit
// on.
inline constexpr double clear_growth_over_map = 1e-9;
inline constexpr double any_growth_over_map = 1e-3;
// Two computations of one linear part that differ by more than this share have found different things.
inline constexpr double same_linear_part = 1e-4;
// Two spirals are a quadruple if one is the other's mirror image within this share of their distance.
inline constexpr double mirrored_within = 1e-3;
// Beside a map's largest multiplier, a smaller one is the rounding of a zero, and has no logarithm.
inline constexpr double least_multiplier = 1e-28;
// Beside the momentum, in balanced units. A smaller position may be rounding, and must not decide a sign.
inline constexpr double negligible_position = 1e-8;

// A projector's shift over the gap to the next eigenvalue. Its fourth power is below a double-double's
// rounding.
inline constexpr double shift_within_gap = 1e-10;
// And over the spread of the eigenvalues that count as equal, which it must not tell apart.
inline constexpr double shift_beyond_spread = 1e3;
// That spread leaves a projector 0.4% from its square. A missing eigenvector leaves it 100% away.
inline constexpr double projector_defect = 0.1;
// A later column of a projector is preferred only if clearly larger, so that rounding never decides a tie.
inline constexpr double clearly_larger = 1.3;
// Balancing settles in a few sweeps. This only ends one that swings to and fro.
inline constexpr int most_balancing_sweeps = 100;
// For each eigenvalue: ten times Eigen's default, for twice the digits and for multiple eigenvalues.
inline constexpr int most_schur_iterations = 400;

}  // namespace tunescan::engine::threshold
