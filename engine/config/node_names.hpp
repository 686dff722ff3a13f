// What a config calls the nodes of its system's graph.
#pragma once

#include "engine/config/study.hpp"
#include "engine/expression/printing.hpp"

namespace tunescan::engine {

// Of the variables, the parameters, t and the definitions.
NodeNames node_names(const Study& study);

}  // namespace tunescan::engine
