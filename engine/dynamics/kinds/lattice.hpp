// One turn of a MAD-X lattice.
#pragma once

#include "engine/dynamics/dynamics.hpp"
#include "engine/lattice/turn/expander.hpp"
#include "engine/lattice/turn/optics.hpp"

namespace tunescan::engine {

// The maps that the cases share last as long as this does.
class LatticeDynamics : public Dynamics {
 public:
  explicit LatticeDynamics(Model& model);

  double resolution(const Cases& cases, int lane) const override;
  double coherent_roundings() const override;
  FixedPoints fixed_points(const Evaluator& evaluate, Point guess) const override;
  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override;
  TrueOrbit true_orbit(const OrbitStart& start) const override;
  Series change_of_time(const Evaluator& evaluate, const Point& point) const override;

  // Of one lane, whose Modes::from_normal is `modes`. Its stops begin with the observed places.
  lattice::RingOptics optics(const Evaluator& evaluate, const Point& point, int lane,
                             const da::Matrix& modes) const;
  // Calls visit(index, map) with the turn that starts at each observed place, without its constant part.
  void for_each_observed_turn(const Evaluator& evaluate, const Point& point,
                              const std::function<void(std::size_t, const Map&)>& visit) const;

 private:
  // Only `turn` gives the tunes, so that their bits do not depend on what else is stored.
  enum class Purpose { turn, timed_turn, observation };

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

// The system must be a lattice.
inline const LatticeDynamics& ring_of(const Cases& cases) {
  return dynamic_cast<const LatticeDynamics&>(*cases.model().dynamics);
}

}  // namespace tunescan::engine
