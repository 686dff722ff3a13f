// An expression as text, for messages.
#pragma once

#include <map>
#include <string>

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

using NodeNames = std::map<NodeId, std::string>;

// Inputs and definitions go by their names, though the root itself is spelled out. Parts that lie too deep
// for one line become "...".
std::string to_text(const Graph& graph, NodeId root, const NodeNames& names);

}  // namespace tunescan::engine
