// The numbers that steer the work on a lattice. Lengths are in metres.
#pragma once

#include <array>
#include <cstddef>

namespace tunescan::engine::lattice::threshold {

// The relative uncertainty of a one-turn matrix in doubles, which has summed the roundings of every element.
inline constexpr double resolution = 1e-13;
// How far the twin moves each strength, in roundings: the least that always moves a double.
inline constexpr double twin_roundings = 2;

// Thick elements

// The slices of each level of extrapolation. With Bulirsch's numbers, roundings grow by less than 10. The
// twin has others, and so another truncation error.
inline constexpr std::array<int, 12> slices{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
inline constexpr std::array<int, 12> twin_slices{1, 2, 4, 5, 7, 10, 14, 20, 28, 40, 56, 80};
// Beyond these levels, two halves are cheaper than one more.
inline constexpr int levels = 8;
inline constexpr int wide_levels = 12;
// In roundings, the last correction at which a step ends. What is left is some tens of times smaller.
inline constexpr double last_correction = 64;
// So many times that, a correction which has stopped shrinking is the noise of terms that cancel.
inline constexpr double stalled_correction = 256;
// A thousand steps cover hundreds of oscillations within one magnet.
inline constexpr int most_halvings = 10;
// Each doubles the rounding error of a step, and these leave a step that needs a sixth of the slices.
inline constexpr int squarings = 4;
// Degrees of a sector's field beyond the map's, for an orbit off the axis. Each gains a factor of the offset
// over the bending radius.
inline constexpr int field_margin = 8;

// Orbits

// Over about these distances in x, px, y, py, t and pt, a ring's map changes by its own size.
inline constexpr std::array<double, 6> reach{0.05, 1e-3, 0.05, 1e-3, 0.05, 1e-2};
// Far more than Newton's method needs near an orbit.
inline constexpr int most_newton_steps = 40;
// Halvings of steps that lost the particle.
inline constexpr int most_retreats = 8;
// In roundings of `reach`: a distance that changes no digit that the other roundings leave.
inline constexpr double negligible = 16;
// A step with a matrix in doubles that is not this much shorter than the last is only noise.
inline constexpr double least_gain = 1e-4;

// Shared maps

// The most orders that a shared map gets beyond the study's, so as to be expanded about a nearby orbit. Each
// costs twice as much as the last.
inline constexpr int most_extra_orders = 3;
// In roundings, what the twin may lose by that. The original has one order more.
inline constexpr double shift_truncation = 256;
// In roundings of `reach`: two orbits through equal elements that are this near differ only by noise, as they
// do in the cells of a symmetric ring. The twin asks for a quarter of it.
inline constexpr double same_orbit = 1024;
// In units of `reach`: the optics of a case take the matrices of the file's own orbit within this distance.
inline constexpr double same_optics = 1e-12;
// Jobs that are sorted into lanes at a time, which bounds the maps that are held.
inline constexpr int window = 1024;

// Scans over strengths

// Each node costs as much as a case, and holds a map.
inline constexpr std::size_t most_nodes = 256;
inline constexpr double cases_per_node = 2;
inline constexpr std::size_t candidates_per_node = 16;
// The sum of the sizes of all nodes' shares, beside their result. Good nodes alone bring it to about 10.
inline constexpr double most_cancellation = 100;

}  // namespace tunescan::engine::lattice::threshold
