// One of the two computations of a batch: the original, or its twin with other roundings.
#pragma once

#include <optional>

#include "engine/normal_form/by_degree/parameterization.hpp"
#include "engine/normal_form/normal_form.hpp"
#include "engine/solver/setup.hpp"
#include "engine/solver/workspace.hpp"

namespace tunescan::engine {

// What both are asked to compute.
struct BatchSetting {
  const SolverSetup& setup;
  const Workspace& workspace;
  const ComplexBasis& basis;
  Point parameters;
  std::vector<Lanes<DoubleDouble>> times;
  bool field_route;  // then one normal form serves every time
};

// All its series are in the batch's units, and each is computed when it is first asked for.
class Replica {
 public:
  Replica(const BatchSetting& setting, Rounding rounding);

  // The first thing to do. By default it starts from the system's guess.
  void linearise(const std::optional<Point>& guess);
  // Forgets all series.
  void set_units(const Units& units);

  const Cases& cases() const { return cases_; }
  Evaluator evaluator(const Algebra& algebra) const { return {cases_, algebra, rounding_, &units_}; }
  // In the system's own units, and in the batch's.
  Linearisation& linear() { return *linear_; }
  const Linearisation& scaled_linear() const { return scaled_linear_ ? *scaled_linear_ : *linear_; }
  // The map, or a flow's field, without its constant part.
  const Map& expansion();
  const Map& map(std::size_t time);
  // Of what is normalised for this time.
  Spectrum spectrum(std::size_t time) const;
  NormalForm normal_form(std::size_t time, const Survivors& survivors);
  Parameterization parameterization(const Survivors& resonances, int order) const;
  AmplitudeSeries log_multipliers(const AmplitudeSeries& rates, std::size_t time, bool symplectic) const;

 private:
  const BatchSetting& setting_;
  Rounding rounding_;
  Cases cases_;
  Units units_;
  std::optional<Linearisation> linear_;
  std::optional<Linearisation> scaled_linear_;
  Map expansion_;
  std::vector<Map> flow_maps_;
};

}  // namespace tunescan::engine
