// Which part of a system's expressions is singular.
#pragma once

#include <optional>
#include <string>

#include "engine/dynamics/cases.hpp"
#include "engine/dynamics/coordinates.hpp"
#include "engine/expression/printing.hpp"

namespace tunescan::engine {

// Each gives a clause such as "log(k - 1) is singular, as k - 1 = 0", for the first lane.

// Among the expressions of parameters alone.
std::optional<std::string> singular_constant(const Cases& cases, const NodeNames& names);
// `state` has all of the system's variables.
std::optional<std::string> singular_at(const Cases& cases, const Coordinates& state, const NodeNames& names);
// Over one period of a periodic system.
std::optional<std::string> singular_along(const Cases& cases, Coordinates state, const NodeNames& names);

}  // namespace tunescan::engine
