// A ring as the solver needs it: every element broken down into a few kinds of motion.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/expression/graph.hpp"

namespace tunescan::engine::lattice {

// A number, or a node of Lattice::graph if it depends on an axis or a knob.
struct Value {
  DoubleDouble constant;
  NodeId node = no_node;

  bool is_constant() const { return node == no_node; }
  bool is_zero() const { return is_constant() && constant.hi == 0; }
  friend auto operator<=>(const Value&, const Value&) = default;
};

// The header of each in motions/ says what its values are.
enum class Motion : std::uint8_t {
  drift,
  roll,
  multipole_kick,
  thin_bend,
  thin_solenoid,
  pole_rotation,
  pole_curvature,
  dipole_fringe,
  uniform_field,
  straight_body,
  sector_body,
  solenoid_body,
  rf_kick,
  rf_body,
  matrix
};

struct Stage {
  Motion motion;
  std::vector<Value> values;

  friend auto operator<=>(const Stage&, const Stage&) = default;
};

// Equal elements are one, whatever their names.
struct Element {
  std::vector<Stage> stages;
  Value length;
  bool centred = true;  // a particle on the design orbit stays there, whatever the scanned values

  bool is_drift() const {
    return stages.empty() || (stages.size() == 1 && stages[0].motion == Motion::drift);
  }
  friend auto operator<=>(const Element&, const Element&) = default;
};

struct Place {
  std::string name;       // the gaps of a sequence are drift_0, drift_1, ...
  std::string_view kind;  // its built-in class
  int element = 0;
};

// A place at whose exit a study looks at the ring.
struct Observed {
  std::size_t place = 0;
  std::string label;  // its name, followed by [occurrence] if the ring has several
};

struct AxisRange {
  DoubleDouble low;
  DoubleDouble high;
  std::uint64_t count = 0;
};

// Fixed drift-kick slices for thick elements. Without any, they are integrated under error control.
struct Slicing {
  int order = 0;
  int slices = 0;

  bool fixed() const { return slices > 0; }
};

// An axis or a knob. Its index is its slot in the graph.
struct Input {
  std::string name;
  int parameter = -1;  // its index among the axes; without one, the input is the change from the file's value
  int knob = -1;       // its index among the knobs
  DoubleDouble nominal;  // what the file itself gives it; NaN if that is unknown
};

struct Lattice {
  std::string sequence;
  std::size_t source_bytes = 0;  // of all its files
  bool bunched = false;          // whether t and pt are variables, and the cavities on
  Slicing slicing;
  int pt_parameter = -1;
  int pt_knob = -1;
  int knobs = 0;
  std::vector<AxisRange> axes;

  Graph graph;
  std::vector<Input> inputs;
  Value inverse_beta;  // of the reference particle
  std::vector<Element> elements;
  std::vector<Place> places;
  std::vector<Observed> observed;

  int components() const { return bunched ? 6 : 4; }
};

}  // namespace tunescan::engine::lattice
