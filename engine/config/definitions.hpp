// Expressions in a config, and the named ones of [system.define].
#pragma once

#include "engine/config/setting.hpp"

namespace tunescan::engine {

// A number, or an expression in a string. Throws InputError.
NodeId read_expression(const Setting& setting, const Scope& scope, Graph& graph);

// Adds each member of `table` to `scope`. The graph does not depend on the order in which they are written.
void read_definitions(const Setting& table, Scope& scope, Graph& graph);

}  // namespace tunescan::engine
