// Formulas that are 0/0 at a point where the function that they mean is analytic.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// For each kind of such a formula among `nodes`, a sentence that names the function to use in its place.
std::vector<std::string> advice_on_singularities(const Graph& graph, std::span<const NodeId> nodes);

}  // namespace tunescan::engine
