// A model's field or map at points of plain doubles.
#pragma once

#include "engine/dynamics/cases.hpp"
#include "engine/dynamics/coordinates.hpp"

namespace tunescan::engine {

class PointEquations {
 public:
  // With the parameters of the first lane.
  explicit PointEquations(const Cases& cases);
  void operator()(const Coordinates& state, Coordinates& result, double time);

 private:
  const Model& model_;
  std::vector<NodeId> moving_;
  std::vector<double> values_;
};

}  // namespace tunescan::engine
