// A scan over the strengths of sextupoles and higher multipoles, for an orbit on the axis.
//
// Each kick of such a magnet raises the degree of what it acts on. So up to any order, the map of a turn is a
// polynomial in those strengths, and its values at a few nodes give it exactly in every case.
#pragma once

#include <optional>

#include "engine/lattice/turn/beamline.hpp"
#include "engine/lattice/turn/stored_map.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine::lattice {

class StrengthScan {
 public:
  // Nothing if the scan is of another kind, or has too few cases to gain by it.
  static std::optional<StrengthScan> plan(const Beamline& line, int order);

  // The value of each axis at each node.
  const std::vector<std::vector<DoubleDouble>>& nodes() const { return nodes_; }
  // Takes the map at each node, in the order and precision of `algebra`.
  void provide(std::vector<StoredMap> maps, const da::Algebra& algebra);
  // Nothing where too many digits would cancel, as near a strength of 0 in a wide scan.
  std::optional<StoredMap> map_at(std::span<const DoubleDouble> parameters, const da::Algebra& algebra) const;

 private:
  std::vector<DoubleDouble> basis_at(std::span<const DoubleDouble> parameters) const;
  void choose_nodes();

  std::vector<AxisRange> axes_;
  std::vector<std::vector<int>> terms_;  // of the polynomial: the power of each axis
  std::vector<std::vector<DoubleDouble>> nodes_;
  da::Matrix weights_;  // of the nodes, from the values of the terms
  std::vector<StoredMap> maps_;
  std::vector<std::vector<double>> sizes_;  // of each map, by degree
};

}  // namespace tunescan::engine::lattice
