// The numbers that steer tracking.
#pragma once

namespace tunescan::engine::threshold {

// The length of an orbit

// Of the slowest plane, in the shortest orbit. The weighted average of a regular orbit has then converged.
inline constexpr double oscillations = 100;
// With fewer than these, the average has only a few digits, so the user is asked for the turns.
inline constexpr double fewest_oscillations = 10;
// A map gives one sample a turn, and needs this many to average out the harmonics that alias.
inline constexpr double fewest_map_turns = 512;
// So that an orbit has two halves to compare.
inline constexpr double fewest_turns = 2;
// Of the fastest plane of a flow. The phase then moves by far less than half a turn in a step.
inline constexpr double steps_per_oscillation = 16;
// Of one orbit, unless the user asks for its turns. That takes seconds.
inline constexpr double most_samples = 1 << 19;
// An orbit that leaves its tune open is followed again for this many times as long, a few times over.
inline constexpr int lengthening = 4;
inline constexpr int most_lengthenings = 3;

// Its fate

// Times the distance at the start. No orbit around the fixed point is stretched that far.
inline constexpr double runaway = 1e4;
// The tunes of the two halves of a regular orbit differ by far less than this.
inline constexpr double irregular_from = 1e-7;
// A difference above this that does not shrink with the length is chaos.
inline constexpr double chaotic_from = 1e-5;
// An error this many times below a difference cannot change the verdict.
inline constexpr double decisive_ratio = 10;
// Rounding along an orbit in doubles leaves about this in its tune, however long it is.
inline constexpr double tracking_floor = 1e-12;
// In units of the linear part's resolution. Less damping is rounding.
inline constexpr double least_damping = 1e3;

// Its start

// The transform reaches an amplitude if its last two degrees move the point by at most this share.
inline constexpr double last_terms_share = 0.03;
// Through order 3, those two degrees are all of the nonlinearity.
inline constexpr double last_terms_share_of_short_series = 0.3;
// Coordinates of this order keep a plane from being swamped by what the others drive in it.
inline constexpr int decoupling_order = 3;

// Separatrices and the limit of agreement

// Orbits on the way out from the fixed point, each this many times shorter than the one to be judged.
inline constexpr int separatrix_samples = 6;
inline constexpr int probe_shortening = 8;
// Across a separatrix, the reach of an orbit about doubles.
inline constexpr double separatrix_jump = 1.5;
// They narrow an interval 4,000 times.
inline constexpr int most_bisections = 12;
// The limit is printed with two digits.
inline constexpr double limit_found_within = 0.97;

// The Runge-Kutta integrator

// The error of a step: some roundings of the orbit's size, and about one of the variable's value.
inline constexpr double step_error_of_size = 2e-15;
inline constexpr double step_error_of_value = 2e-16;
// The usual controller: it aims a little short, and changes a step by a bounded factor.
inline constexpr double step_safety = 0.85;
inline constexpr double least_step_change = 0.1;
inline constexpr double most_step_change = 3;
// Each shortens the step up to tenfold, so after these there is none.
inline constexpr int most_rejections = 50;
// In one turn. An orbit that needs more is taken to be lost.
inline constexpr int most_point_steps = 1'000'000;
// Of Newton's method on the length of the step that crosses a section. Four give all digits.
inline constexpr int crossing_rounds = 6;

}  // namespace tunescan::engine::threshold
