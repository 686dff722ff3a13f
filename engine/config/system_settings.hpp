// The [system] table.
#pragma once

#include <string>
#include <vector>

#include "engine/config/setting.hpp"
#include "engine/dynamics/system.hpp"

namespace tunescan::engine {

// The system, but for the coefficients of a map file. Throws InputError.
System read_system(const Setting& table, const std::vector<const Setting*>& parameters);

// Every expression of the system, in a fixed order; no_node where it has none.
std::vector<NodeId> expression_roots(const System& system);
// The nodes that those need, operands first.
std::vector<NodeId> used_nodes(const System& system);
// The functions that would make its formulas analytic where they are 0/0, each in a sentence.
std::vector<std::string> advice_on_singularities(const System& system);

}  // namespace tunescan::engine
