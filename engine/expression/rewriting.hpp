// Equal expressions that are safer to compute.
#pragma once

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// Replaces each root that is a node by one that multiplies by sech where it divides by cosh. A narrow pulse
// then fades to zero, and an integrator can take long steps there.
void use_sech(Graph& graph, std::span<NodeId> roots);

}  // namespace tunescan::engine
