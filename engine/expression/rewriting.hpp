// Equal expressions that are safer to compute. Each function replaces the roots.
#pragma once

#include <functional>

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// Multiplies by sech in place of dividing by cosh. A narrow pulse then fades to zero, and an integrator can
// take long steps there.
void use_sech(Graph& graph, std::span<NodeId> roots);

// Takes a constant factor out of the exponentials under a quotient or logarithm. These may overflow where the
// result does not, as in 1 / (1 + exp(x)).
void scale_exponentials(Graph& graph, std::span<NodeId> roots);

// Gives x^0 a slope at x = 0, for exponents that are `fixed` within a case.
void allow_zero_exponents(Graph& graph, std::span<NodeId> roots, const std::function<bool(NodeId)>& fixed);

}  // namespace tunescan::engine
