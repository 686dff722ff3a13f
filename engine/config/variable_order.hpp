// Variables go in pairs. Listing all positions first is a common slip, and states another system.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/dynamics/system.hpp"

namespace tunescan::engine {

// Variables with all positions first, as a config would list them in pairs.
std::string listed_in_pairs(const std::vector<std::string>& variables);

// A warning if the names, or the equations, show that the positions come first.
std::optional<std::string> doubt_about_order(const System& system);

}  // namespace tunescan::engine
