// An orbit that is shorter than a beat between its planes looks regular, and has a tune that does not last.
#pragma once

#include <span>

#include "engine/dynamics/coordinates.hpp"

namespace tunescan::engine {

// Whether some low-order sum of multiples of the tunes makes only a few turns in so many steps. The tunes are
// for one step; those of a map count modulo 1.
bool has_slow_beat(const Coordinates& tunes, double steps, bool of_map);

// How fast a plane's amplitude drifts along an orbit, for each step. Takes its r^2 at every step.
double amplitude_drift(std::span<const double> squares);

}  // namespace tunescan::engine
