// The numbers that steer the dynamics. None depends on the units of a system.
#pragma once

#include <cstddef>

namespace tunescan::engine::threshold {

// The relative uncertainty of a linear part that comes from expressions: a few roundings of a double.
inline constexpr double exact_resolution = 1e-15;
// That of a map file at least, since the code that wrote it has summed many roundings.
inline constexpr double other_codes_rounding = 1e-12;

// The twin

// From this many operations on, a twin that moved each one would be several times as noisy as its original.
inline constexpr std::size_t long_chain = 200;
// A sum of terms within this factor of each other, and of the result, loses no more than a few bits.
inline constexpr double harmless_imbalance = 16;
inline constexpr double harmless_cancellation = 4;
// The least move of a constant is four times its mean rounding, and in a factor with many uses that adds up.
inline constexpr int common_factor_uses = 16;
inline constexpr int factor_moved_once_in = 4;

// Newton's method

// Far more than a simple root needs, and twice what it takes to recognise a multiple one.
inline constexpr int most_newton_steps = 60;
// A step that is no shorter than this share of the last one is not converging quadratically.
inline constexpr double slow_convergence = 0.25;
// So many slow steps in a row mean a multiple root, and not only a distant guess.
inline constexpr int steady_newton_steps = 30;
// Halvings of steps that left the domain. After these, a step is too short to get anywhere.
inline constexpr int most_newton_retreats = 8;
// A step that changes the derivative by less than this share doubles 8 digits to the 16 of a double.
inline constexpr double linear_newton_step = 1e-8;
// Beside the point, a step this short is within a hundred roundings of a double-double.
inline constexpr double last_newton_step = 1e-30;
// What a few operations leave of a residual at the root itself.
inline constexpr double residual_roundings = 8;
// A point this small beside the step that led to it is what cancellation left of the origin.
inline constexpr double near_origin = 1e-20;
// From this far beside a multiple root, there are more than steady_newton_steps to go.
inline constexpr double beside_guess = 0x1p-10;
// Whole turns of an angle leave the map as it was within this share. Integration errors are far below it.
inline constexpr double same_after_turns = 1e-6;

// Flows about an equilibrium

// The angle that the fastest monomial may turn in a step. The terms of the series cancel by up to e^angle.
inline constexpr double largest_flow_angle = 4;

// The Taylor integrator

// The orders in time at which a step covers about a fifth of its radius of convergence in a double, and an
// eighth in a double-double. That is near the least work for a given time.
inline constexpr int taylor_order = 24;
inline constexpr int wide_taylor_order = 36;
// Of the series that finds the time scale. Six powers of any physical rate still fit a double.
inline constexpr int probe_order = 6;
// The last terms that limit a step. A symmetry can make the last one or two vanish.
inline constexpr int tail_terms = 3;
// In units of time, which then follow the step. Its power at the Taylor order must fit a double.
inline constexpr double longest_step = 1024;
// A step this short beside the time so far no longer moves a double: the orbit has met a singularity.
inline constexpr double shortest_step = 1e-14;
// The twin's step over the original's. Its truncation error is then a tenth, so their difference shows it.
inline constexpr double twin_step_share = 0.9;
// The share by which an end may lie beyond a step, so that rounding cannot hide it between two steps.
inline constexpr double step_overreach = 1e-6;
// Roundings by which a step without a tail may miss the equation. A sum of dozens of terms has some tens.
inline constexpr double step_defect = 1e3;
// Of such a step. They undo the longest step, and a little more.
inline constexpr int most_halvings = 12;
// A defect this many times the noise is a jump of the rates, at a branch cut.
inline constexpr double rate_jump = 1e4;
// Enough for thousands of oscillations in a period.
inline constexpr int most_steps_in_period = 100'000;
// Fewer, as an orbit may never come back to its section.
inline constexpr int most_steps_to_section = 5'000;
// As a product of squares, a whole power below this takes at most 40 products.
inline constexpr double largest_whole_power = 1e6;

// Collocation

// With these, a substep covers about one turn of the fastest term. More would cost more in sums than they
// save.
inline constexpr int collocation_stages = 16;
inline constexpr int wide_collocation_stages = 24;
// Of the multiplications in one product. Below it, the set-up of the stages costs more than Taylor steps.
inline constexpr double least_collocation_product = 300;
// The last Legendre coefficients may be this times the root of a rounding. They decay ever faster.
inline constexpr double collocation_tail = 4;
// Below this they may be mere underflow.
inline constexpr double smallest_tail = 1e-270;
// A substep is this much shorter than seems possible, so that few fail, and changes by at most this factor.
inline constexpr double substep_margin = 0.9;
inline constexpr double substep_change = 4;
// In one Taylor step. Slopes that need more are rounding noise, which Taylor steps bear better.
inline constexpr double most_substeps = 300;

// The guard against stepping over a pulse

// Fine enough to lose little of a step, and 400 of these cover 38 orders of magnitude.
inline constexpr double step_shrinking = 0.8;
inline constexpr int most_shrinkings = 400;
// A series whose tail is this share of its value still gives that value's size.
inline constexpr double settled_tail = 1e-12;
// How far an exponent may move in a step. The Taylor terms still follow a factor of e^4.
inline constexpr double exponent_change = 4;
// Short of pi/2, the distance to the poles of tanh.
inline constexpr double tanh_change = 1.5;
// How much of the way to zero the argument of a root, logarithm or quotient may go.
inline constexpr double share_of_way_to_pole = 0.75;
// Up to this whole power, the Taylor terms hold all of it, so it can hide no pulse.
inline constexpr double gentle_exponent = 8;

// Sections

// Points of a step that are searched for a crossing. A step turns by under a radian between two of them.
inline constexpr int crossing_samples = 16;
// Of Newton's method for the momentum on the energy level, which only halves a distant guess each round.
inline constexpr int most_lift_rounds = 100;
// From this relative change on, each round doubles the digits and the degrees.
inline constexpr double lift_settled = 1e-8;

}  // namespace tunescan::engine::threshold
