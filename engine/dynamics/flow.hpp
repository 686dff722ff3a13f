// The flow of an autonomous field about an equilibrium.
#pragma once

#include <span>
#include <vector>

#include "engine/dynamics/rounding.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

// For each time, the map of a field that has no constant part, followed by the integral of each of
// `integrands` along its orbits. The result for one time does not depend on the other times.
std::vector<da::Map> flow(const da::Map& field, std::span<const da::Lanes<da::DoubleDouble>> times,
                          const da::Map& integrands = {}, Rounding rounding = {});

}  // namespace tunescan::engine
