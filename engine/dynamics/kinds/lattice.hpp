// One turn of a MAD-X lattice.
#pragma once

#include "engine/dynamics/dynamics.hpp"
#include "engine/lattice/turn/expander.hpp"

namespace tunescan::engine {

// The maps that the cases share last as long as this does.
class LatticeDynamics : public Dynamics {
 public:
  explicit LatticeDynamics(Model& model);

  double resolution(const Cases& cases, int lane) const override;
  FixedPoints fixed_points(const Evaluator& evaluate, Point guess) const override;
  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override;
  double series_held(const Model& model, int order) const override;
  TrueOrbit true_orbit(const OrbitStart& start) const override;

 private:
  enum class Purpose { turn };

  // Made when first needed, since planning a scan needs none.
  const lattice::Expander& expander(Purpose purpose) const;
  lattice::RingCase ring_case(const Cases& cases, const Point& point, int lane) const;
  // For each segment, the maps of all lanes. A lane without a closed orbit is NaN.
  std::vector<Map> segment_maps(Purpose purpose, const Evaluator& evaluate, const Point& point,
                                Point& ends) const;

  std::shared_ptr<const lattice::Lattice> lattice_;
  std::vector<NodeId> parameters_;
  lattice::Once<Purpose, std::unique_ptr<const lattice::Expander>> expanders_;
};

}  // namespace tunescan::engine
