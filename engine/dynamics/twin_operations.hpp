// How the twin moves the result of an operation on series.
#pragma once

#include "engine/expression/graph.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

struct OperationPlace {
  NodeId node;
  bool in_long_chain;
};

// For a function of knobs alone, `constant` is its value in double-double.
void disturb_result(da::Series& result, Op op, const da::Series& left, const da::Series& right,
                    OperationPlace place, const da::Lanes<DoubleDouble>* constant);

}  // namespace tunescan::engine
