// Cuts the pending cases of an archive into tasks, and a task into the solver's rows.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "engine/archive/archive.hpp"
#include "engine/scan/plan.hpp"

namespace tunescan::engine {

// Consecutive slots of the archive.
struct Task {
  std::uint64_t first = 0;
  std::uint64_t count = 0;
};

class RowCutter {
 public:
  RowCutter(const Study& study, Shard shard, const Plan& plan);

  // The number of slots from `slot` to the end of its row.
  std::uint64_t rest_of_row(std::uint64_t slot) const;
  std::vector<Row> rows(Task task) const;

 private:
  const Study& study_;
  Share share_;
  std::uint64_t times_per_row_;
};

// Hands out each pending case once, to any thread. The largest tasks come first, and the last ones are small,
// so that all threads end together.
class TaskList {
 public:
  TaskList(const Archive& archive, const Plan& plan, std::uint64_t pending_cases, int threads);
  std::optional<Task> next();

 private:
  bool pending(std::uint64_t slot);

  const Archive& archive_;
  std::uint64_t slots_;
  Plan plan_;
  RowCutter cutter_;
  int threads_;
  std::mutex mutex_;
  std::uint64_t cases_left_;
  std::uint64_t slot_ = 0;
  std::uint64_t window_first_ = 0;
  std::vector<bool> window_;
};

}  // namespace tunescan::engine
