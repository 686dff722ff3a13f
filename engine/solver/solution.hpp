// The results of one time in each lane of a batch, for every order.
#pragma once

#include "engine/accuracy/checks.hpp"
#include "engine/solver/batch.hpp"

namespace tunescan::engine {

// Each series is computed when it is first asked for. Valid until the batch is asked for another time.
class Solution {
 public:
  Solution(Batch& batch, std::size_t time) : batch_(batch), time_(time) {}

  Batch& batch() const { return batch_; }
  const Tables& tables() const { return batch_.basis().tables(); }
  const Linearisation& linear() const { return batch_.linear(); }
  const Map& map() const { return batch_.map(time_); }
  Status status(int lane, int order);
  // Whether the tunes that stand at this order are not finite or miss the tolerance, whatever else the status
  // says.
  bool misses_tolerance(int lane, int order);

  // The rest needs a lane with modes.
  const Tunes& tunes();
  // The order, or the degree of a driven resonance below it.
  int determined_order(int lane, int order) { return std::min(order, tunes().resonances[lane].degree); }
  const ClassSizes& inverse_sizes() const { return batch_.inverse_sizes(time_); }
  const NormalForm& normal_form() const { return batch_.normal_form(time_); }
  const Map& transform() const { return batch_.transform(time_); }
  const Map& inverse_transform() const { return batch_.inverse_transform(time_); }
  const Map& normal_map();
  const Map& original_tunes();
  const ByDegree& residual();

 private:
  Batch& batch_;
  std::size_t time_;
  std::optional<Tunes> tunes_;
  Map normal_map_;
  Map original_tunes_;
  ByDegree residual_;
};

}  // namespace tunescan::engine
