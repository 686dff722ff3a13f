// Derivatives of expressions, as further nodes of their graph.
#pragma once

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// The derivative of a function or power by its left operand, or by its right one.
NodeId slope(Graph& graph, NodeId id, bool by_right);

// The same, in a form whose slopes, and theirs in turn, are a finite set of nodes. An operation that
// is_entire() has no such form.
NodeId closed_slope(Graph& graph, NodeId id, bool by_right);

// The changes of `roots` for these changes of the first inputs. no_node stands for no change of an input.
std::vector<NodeId> tangents(Graph& graph, std::span<const NodeId> roots, std::span<const NodeId> changes);

// By the first `count` inputs. It goes backwards from the root, so all of it costs a few times the root
// alone.
std::vector<NodeId> gradient(Graph& graph, NodeId root, int count);

}  // namespace tunescan::engine
