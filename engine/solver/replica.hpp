// One of the two computations of a batch: the original, or its twin with other roundings.
#pragma once

#include <optional>

#include "engine/normal_form/normal_form.hpp"
#include "engine/solver/workspace.hpp"

namespace tunescan::engine {

// What both are asked to compute.
struct BatchSetting {
  const Cases& cases;
  const Workspace& workspace;
  const ComplexBasis& basis;
  std::span<const Lanes<DoubleDouble>> times;
  bool field_route;  // then one normal form serves every time
};

// Each part is computed when it is first asked for.
class Replica {
 public:
  Replica(const BatchSetting& setting, Rounding rounding, Linearisation linear)
      : setting_(setting), rounding_(rounding), linear_(std::move(linear)) {}

  const Linearisation& linear() const { return linear_; }
  // The map, or a flow's field, without its constant part.
  const Map& expansion();
  const Map& map(std::size_t time);
  // Of what is normalised for this time.
  Spectrum spectrum(std::size_t time) const;
  NormalForm normal_form(std::size_t time, const Survivors& survivors);
  AmplitudeSeries log_multipliers(const AmplitudeSeries& rates, std::size_t time) const;

 private:
  BatchSetting setting_;
  Rounding rounding_;
  Linearisation linear_;
  Map expansion_;
  std::vector<Map> flow_maps_;
};

}  // namespace tunescan::engine
