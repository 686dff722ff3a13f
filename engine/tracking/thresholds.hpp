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
// Of a flow's linear tune. An orbit whose halves differ by the first, and whose tune has moved by the second,
// is in no slow beat. A longer one would only cost time.
inline constexpr double plainly_chaotic = 1e-3;
inline constexpr double foreign_tune = 0.1;
// An error this many times below a difference cannot change the verdict.
inline constexpr double decisive_ratio = 10;
// Rounding along an orbit in doubles leaves about this in its tune, however long it is.
inline constexpr double tracking_floor = 1e-12;
// In units of the linear part's resolution. Less damping is rounding.
inline constexpr double least_damping = 1e3;

// Slow beats

// Resonances above this order are too weak to move a tune that the two halves of an orbit agree on.
inline constexpr int highest_beat_order = 8;
// With this many in an orbit, its halves show the error that a beat leaves.
inline constexpr double fewest_beats = 4;

// Its start

// The transform reaches an amplitude if its last two degrees move the point by at most this share.
inline constexpr double last_terms_share = 0.03;
// Through order 3, those two degrees are all of the nonlinearity.
inline constexpr double last_terms_share_of_short_series = 0.3;
// Coordinates of this order keep a plane from being swamped by what the others drive in it.
inline constexpr int decoupling_order = 3;

// The centre manifold

// In powers of e. An error grows by the first between two corrections, and each looks ahead by the second. So
// the orbit is 3,000 times nearer to the manifold than the series is, at eleven times the cost of a free one.
inline constexpr double growth_in_window = 2;
inline constexpr double growth_to_horizon = 10;
// In steps. Beside a weak saddle, a correction would otherwise look further ahead than the orbit is long.
inline constexpr double longest_window = 200;
// Of the radius, at the horizon: far above rounding, and still linear.
inline constexpr double shooting_change = 1e-3;

// Separatrices and the limit of agreement

// Beyond a separatrix, no orbit has the series' shift of tune to within this share of it.
inline constexpr double foretold_share = 0.01;
// Orbits on the way out from the fixed point, each this many times shorter than the one to be judged.
inline constexpr int separatrix_samples = 6;
inline constexpr int probe_shortening = 8;
// Across a separatrix, the reach of an orbit about doubles.
inline constexpr double separatrix_jump = 1.5;
// They narrow an interval 4,000 times.
inline constexpr int most_bisections = 12;
// The limit is printed with two digits.
inline constexpr double limit_found_within = 0.97;

// The integrator

// The error of a step: some roundings of the orbit's size, and about one of the variable's value.
inline constexpr double step_error_of_size = 2e-15;
inline constexpr double step_error_of_value = 2e-16;
// Near the least work for a given time, in doubles.
inline constexpr int point_taylor_order = 20;
// Of the step at which the last terms reach those errors. It leaves a hundredth of them.
inline constexpr double taylor_step_share = 0.8;
// In units of those errors: by how much a Taylor step may miss the equation at its end. Its own truncation
// gives under 1, and a force that cancels some hundreds.
inline constexpr double point_step_defect = 1e3;
// And this share of the step itself, for the rounding of a strong force. A kink that leaves no more lies so
// near the step's end that the error is the square of it.
inline constexpr double harmless_defect = 1e-8;
// A Taylor step this much shorter than the longest so far is left to Runge-Kutta.
inline constexpr double dwindled_step = 1e-9;
// A whole power below this takes at most 20 products.
inline constexpr double largest_multiplied_power = 1024;
// Beyond this power, the Taylor terms do not hold all of it, so it can hide a pulse.
inline constexpr double steep_exponent = 16;
// How far an exponent may always move in a step. The Taylor terms follow a factor of e^2 with ease.
inline constexpr double point_exponent_change = 2;
// Of a step that might hide a pulse.
inline constexpr double pulse_shrinking = 0.7;
// A whole Runge-Kutta step may differ from its two halves by this many errors. They are 256 times as good
// where the force is smooth, and their roundings alone differ by a few.
inline constexpr double halving_gain = 16;
// The usual controller: it aims a little short, and changes a step by a bounded factor.
inline constexpr double step_safety = 0.85;
inline constexpr double least_step_change = 0.1;
inline constexpr double most_step_change = 4;
// Runge-Kutta steps only bridge a rough place, so they feel their way back to a longer step.
inline constexpr double plain_step_growth = 1.5;
// Each shortens the step up to tenfold, so after these there is none.
inline constexpr int most_rejections = 50;
// In one period, or from one crossing to the next. An orbit that needs more is taken to be lost.
inline constexpr int most_point_steps = 1'000'000;
// The same in a sixteenth of an autonomous flow's fastest oscillation, which usually takes one step.
inline constexpr int most_steps_between_samples = 10'000;
// Points of a Taylor step that are searched for a crossing. A step turns by about a radian and a half.
inline constexpr int point_crossing_samples = 4;

}  // namespace tunescan::engine::threshold
