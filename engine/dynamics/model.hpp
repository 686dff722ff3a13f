// A system made ready for computing: built once, then shared read-only.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/dynamics/system.hpp"

namespace tunescan::engine {

// The most that a node depends on.
enum class Dependence { parameters, knobs, state };

class Dynamics;

struct Model {
  int components() const { return 2 * system.planes(); }
  bool hamiltonian() const { return system.hamiltonian != no_node; }
  // The index of an input among the knobs, or -1.
  int knob_of(int slot) const;
  // Fills in the rates, for a time that runs at `pace`.
  void prepare_integration(NodeId pace);

  System system;                  // its graph also holds the nodes below
  std::vector<NodeId> equations;  // the field or the map
  std::vector<Dependence> dependence;

  // For a field or map in formulas: what its derivative makes of two vectors, which are the inputs after t.
  std::vector<NodeId> tangents;

  // For integration: the rate of each variable and then of t, per period if there is one.
  std::vector<NodeId> rates;
  std::vector<NodeId> taylor_nodes;           // all that the rates need, and the slopes of those
  std::vector<std::array<NodeId, 2>> slopes;  // of each function among them, by its operands that move

  std::shared_ptr<const Dynamics> dynamics;
};

Model make_model(System system);

}  // namespace tunescan::engine
