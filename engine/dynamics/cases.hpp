// The cases that run side by side, and the values of a model's expressions in them.
#pragma once

#include <span>
#include <vector>

#include "engine/dynamics/model.hpp"
#include "engine/dynamics/rounding.hpp"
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

// Holds every expression that depends on parameters alone, in double-double.
class Cases {
 public:
  Cases(const Model& model, const Point& parameters, int lanes);

  const Model& model() const { return *model_; }
  const Lanes<DoubleDouble>& value(NodeId id) const { return values_[id]; }

 private:
  const Model* model_;
  std::vector<Lanes<DoubleDouble>> values_;
};

// Evaluates expressions on series. The algebra's variables are those of the map, then the knobs.
struct Evaluator {
  // `state` has the system's variables, and then t if the expressions use it.
  Map operator()(std::span<const NodeId> roots, const Map& state) const;
  Series constant(const Lanes<DoubleDouble>& value, std::uint64_t seed) const;
  // The point plus the variables of the map.
  Map around(const Point& point) const;
  const Model& model() const { return cases.model(); }

  const Cases& cases;
  const Algebra& algebra;
  Rounding rounding;
};

}  // namespace tunescan::engine
