#include "engine/config/node_names.hpp"

#include "engine/config/definitions.hpp"
#include "engine/config/document.hpp"

namespace tunescan::engine {

// Equal expressions are one node, so reading the definitions again finds theirs.
NodeNames node_names(const Study& study) {
  const System& system = study.problem.system;
  Graph graph = system.graph;
  Scope scope;
  int slot = 0;
  for (const std::string& name : system.variables) scope.names[name] = graph.input(slot++);
  for (const std::string& name : system.parameters) scope.names[name] = graph.input(slot++);
  if (system.period != no_node) scope.names["t"] = graph.input(system.time_slot());
  NodeNames names;
  for (const auto& [name, id] : scope.names) names.emplace(id, name);
  const Setting root = parse_document(number_lines(study.text, "config"));
  if (const Setting* definitions = root.at("system").find("define"))
    read_definitions(*definitions, scope, graph);
  for (const auto& [name, id] : scope.names) {
    if (graph[id].op != Op::constant) names.emplace(id, name);
  }
  return names;
}

}  // namespace tunescan::engine
