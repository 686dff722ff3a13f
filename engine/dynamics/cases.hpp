// The cases that run side by side, and the values of a model's expressions in them.
#pragma once

#include <span>
#include <vector>

#include "engine/dynamics/model.hpp"
#include "engine/dynamics/rounding.hpp"
#include "engine/dynamics/units.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

using da::Algebra;
using da::LaneMask;
using da::Lanes;
using da::Map;
using da::Series;

// One entry for each variable, or for each parameter.
using Point = std::vector<Lanes<DoubleDouble>>;

Point constant_part(const Map& map);

// Of a constant or an operation, from the values of earlier nodes.
Lanes<DoubleDouble> node_value(const Node& node, std::span<const Lanes<DoubleDouble>> values, int lanes,
                               Rounding rounding, std::uint64_t seed);

// Holds every expression that depends on parameters alone, in double-double.
class Cases {
 public:
  Cases(const Model& model, const Point& parameters, int lanes, Rounding rounding = {});

  const Model& model() const { return *model_; }
  const Lanes<DoubleDouble>& value(NodeId id) const { return values_[id]; }

 private:
  const Model* model_;
  std::vector<Lanes<DoubleDouble>> values_;
};

// Evaluates expressions on series. The algebra's variables are those of the map, then the knobs.
struct Evaluator {
  // `state` has the system's variables, and then t and the inputs after it if the expressions use them.
  // `knob_changes` may stand in for the algebra's own variables.
  Map operator()(std::span<const NodeId> roots, const Map& state, const Map& knob_changes = {}) const;
  Series constant(const Lanes<DoubleDouble>& value, std::uint64_t seed) const;
  // The change of a variable or knob.
  Series variable(int index) const;
  // Its unit.
  Lanes<DoubleDouble> unit(int index) const;
  // The point plus the variables of the map.
  Map around(const Point& point) const;
  const Model& model() const { return cases.model(); }

  const Cases& cases;
  const Algebra& algebra;
  Rounding rounding;
  const Units* units = nullptr;
};

}  // namespace tunescan::engine
