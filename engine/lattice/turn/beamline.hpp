// The elements of a turn in order, with drifts that meet made one.
#pragma once

#include <span>

#include "engine/lattice/motions/particle.hpp"

namespace tunescan::engine::lattice {

// The nodes of a lattice's graph in one case.
struct CaseValues {
  DoubleDouble operator()(const Value& value) const {
    return value.is_constant() ? value.constant : nodes[value.node];
  }

  std::vector<DoubleDouble> nodes;
  DoubleDouble pt;  // unless the beam is bunched
  std::vector<DoubleDouble> parameters;
};

class Beamline {
 public:
  struct Traits {
    bool fixed = true;  // its map about a given point is the same in every case, and at every time t
    int form = 0;       // elements of one form can share the lanes of a series
  };

  // `stops` are places, in ascending order, at whose exits the line is cut into segments. Without any, the
  // whole turn is one segment.
  Beamline(const Lattice& lattice, std::span<const std::size_t> stops);

  const Lattice& lattice() const { return lattice_; }
  const std::vector<Element>& elements() const { return elements_; }
  const Traits& traits(int element) const { return traits_[element]; }
  // The element at each step of the turn.
  const std::vector<int>& items() const { return items_; }
  // For each segment, how many items lie before its end.
  const std::vector<std::size_t>& segment_ends() const { return segment_ends_; }
  bool depends_on_knobs(const Value& value) const { return !value.is_constant() && on_knobs_[value.node]; }

  // One for each axis.
  CaseValues values_at(std::span<const DoubleDouble> parameters) const;
  // At the file's own values.
  CaseValues nominal_values() const;

 private:
  void find_dependence();
  void classify();
  CaseValues evaluated(std::span<const DoubleDouble> inputs) const;

  const Lattice& lattice_;
  std::vector<NodeId> used_;
  std::vector<bool> on_axes_;
  std::vector<bool> on_knobs_;
  std::vector<Element> elements_;
  std::vector<Traits> traits_;
  std::vector<int> items_;
  std::vector<std::size_t> segment_ends_;
};

// What a run multiplies a value of an element by: for the twin, 1 and a rounding or two. The beam's velocity
// is value 0 of element -1.
DoubleDouble disturbance(const Run& run, int element, std::size_t value);

}  // namespace tunescan::engine::lattice
