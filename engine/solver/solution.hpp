// The results of one time in each lane of a batch, for every order.
#pragma once

#include "engine/accuracy/checks.hpp"
#include "engine/solver/batch.hpp"

namespace tunescan::engine {

// Series are in the system's own units, and each is computed when it is first asked for. Valid until the
// batch is asked for another time.
class Solution {
 public:
  Solution(Batch& batch, std::size_t time) : batch_(batch), time_(time) {}

  Batch& batch() const { return batch_; }
  const Tables& tables() const { return batch_.basis().tables(); }
  const Linearisation& linear() const { return batch_.linear(); }
  // Of a flow; 1 for a map.
  const Lanes<DoubleDouble>& time() const { return batch_.time(time_); }
  const Map& map();
  // How the fixed point moves with the knobs.
  const Map& shift();
  const ByDegree& symplectic_defect();
  Status status(int lane, int order);
  // Whether the tunes that stand at this order are not finite or miss the tolerance, whatever else the status
  // says.
  bool misses_tolerance(int lane, int order);

  // The rest needs a lane with modes.
  const Tunes& tunes();
  // In the batch's units.
  const Tunes& scaled_tunes();
  // The order, or the degree of a driven resonance below it.
  int determined_order(int lane, int order) { return std::min(order, tunes().resonances[lane].degree); }
  // In the batch's units.
  const NormalForm& normal_form() { return settled_batch().normal_form(time_); }
  std::optional<NormalForm> twin_normal_form() { return settled_batch().twin_normal_form(time_); }
  const Map& transform();
  const Map& inverse_transform();
  // In the batch's units.
  const AxisSizes& sizes_of_inverse_transform() { return settled_batch().sizes_of_inverse_transform(time_); }
  const Map& normal_map();
  const Map& original_tunes();
  const ByDegree& residual();

 private:
  enum class Space { displacements, normal, tunes };

  // With its units settled.
  Batch& settled_batch();
  const Map& scaled_normal_map();
  // `scaled` itself, if the batch has the system's units; else a copy in `own`.
  const Map& in_own_units(const Map& scaled, Space from, Space to, Map& own) const;

  Batch& batch_;
  std::size_t time_;
  std::optional<Tunes> scaled_tunes_;
  std::optional<Tunes> tunes_;
  Map scaled_normal_map_;
  Map scaled_original_tunes_;
  ByDegree residual_;
  Map map_;
  Map shift_;
  Map transform_;
  Map inverse_transform_;
  Map normal_map_;
  Map original_tunes_;
};

}  // namespace tunescan::engine
