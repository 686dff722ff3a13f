// Derivatives of expressions, as further nodes of their graph.
#pragma once

#include <vector>

#include "engine/system/system.hpp"

namespace tunescan::engine {

// The derivative of a function or power by its left operand, or by its right one.
NodeId slope(Graph& graph, NodeId id, bool by_right);

NodeId differentiate(Graph& graph, NodeId root, int slot);

// Hamilton's equations, or else the system's own.
std::vector<NodeId> equations_of(System& system);

}  // namespace tunescan::engine
