// Derivatives of expressions, as further nodes of their graph.
#pragma once

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// The derivative of a function or power by its left operand, or by its right one.
NodeId slope(Graph& graph, NodeId id, bool by_right);

NodeId differentiate(Graph& graph, NodeId root, int slot);

}  // namespace tunescan::engine
