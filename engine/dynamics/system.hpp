// A dynamical system, as the user stated it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/expression/graph.hpp"
#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

enum class SystemKind {
  flow,      // an autonomous Hamiltonian or field, over `time`
  map,       // a discrete map from expressions
  periodic,  // a Hamiltonian or field, over `period`
  section,   // the return map of a Hamiltonian
  table,     // a map that is given by its coefficients
  lattice    // one turn of a ring
};

class ScannedMaps;
namespace lattice {
struct Lattice;
}

struct Section {
  int variable = 0;  // its index in System::variables
  NodeId value = no_node;
  NodeId energy = no_node;
};

// The inputs of `graph` are the variables, then the parameters, then the time t.
// `guess`, `period` and `section` depend on parameters only.
struct System {
  SystemKind kind = SystemKind::flow;
  std::vector<std::string> variables;   // q1, p1, q2, p2, ...
  std::vector<std::string> parameters;  // the scanned ones, in the order of the axes
  std::vector<std::string> knobs;       // some of the parameters; a table or a lattice may have others
  std::vector<int> angles;              // the variables that count modulo 2 pi, ascending

  Graph graph;
  NodeId hamiltonian = no_node;
  std::vector<NodeId> equations;  // the field or the map; empty for a Hamiltonian
  std::vector<NodeId> guess;      // one for each variable
  NodeId period = no_node;
  Section section;
  MapTable table;
  std::shared_ptr<const ScannedMaps> scanned_maps;  // if set, these stand in for `table`
  std::shared_ptr<const lattice::Lattice> lattice;

  // Whether a case is a flow over `time`.
  bool has_time_axis() const { return kind == SystemKind::flow; }
  bool has_section() const { return kind == SystemKind::section; }
  bool is_tabulated() const { return kind == SystemKind::table; }
  bool is_lattice() const { return kind == SystemKind::lattice; }
  int time_slot() const { return static_cast<int>(variables.size() + parameters.size()); }
  // The variables of the map: all but the pair that a section removes.
  std::vector<std::string> map_variables() const {
    std::vector<std::string> names = variables;
    if (has_section()) {
      const auto pair = names.begin() + section.variable / 2 * 2;
      names.erase(pair, pair + 2);
    }
    return names;
  }
  int planes() const { return static_cast<int>(variables.size()) / 2 - (has_section() ? 1 : 0); }
  int series_variables() const { return 2 * planes() + static_cast<int>(knobs.size()); }
};

}  // namespace tunescan::engine
