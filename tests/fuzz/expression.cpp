#include "engine/expression/expression.hpp"

#include "tests/fuzz/input.hpp"

using namespace tunescan::engine;
using namespace tunescan::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return try_input(data, size, [](const std::string& text) {
    Graph graph;
    const Scope scope{.names = {{"q", graph.input(0)}, {"p", graph.input(1)}, {"μ", graph.input(2)}}};
    const NodeId root = parse_expression({text, {{0, "input:1"}}}, scope, graph);
    require(isfinite(graph[root].value), "a constant is finite");
    require(parse_expression({' ' + text + ' ', {{0, "input:1"}}}, scope, graph) == root,
            "blanks are ignored");
  });
}
