// Operations on double-double numbers, and what they round.
#pragma once

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// As operate(), within a few roundings.
DoubleDouble quick_value(Op op, DoubleDouble a, DoubleDouble b);

// Whether `result` may differ from the exact value of the operation. One that a double holds is exact if it
// comes from arithmetic, but cos(1e-20) is not 1.
bool is_rounded(Op op, DoubleDouble a, DoubleDouble b, DoubleDouble result);

// How far a twin moves a number, in roundings: the least that always moves a double.
inline constexpr double twin_roundings = 2;

// About twin_roundings times `epsilon` of the value, with either sign.
double rounding_change(DoubleDouble value, double epsilon, std::uint64_t seed);

// The whole number from which only rounding parts it, or else itself.
DoubleDouble as_exponent(DoubleDouble value);

}  // namespace tunescan::engine
