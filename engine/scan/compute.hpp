// Runs tasks through the solver on this process's threads.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "engine/scan/tasks.hpp"

namespace tunescan::engine {

// All that a process needs to know to compute tasks.
struct Workload {
  const Study& study;
  Shard shard;
  Plan plan;
  da::SimdTarget target;
};

// Where tasks come from and results go. Both may block, and are called from any thread.
struct Exchange {
  std::function<std::optional<Task>()> next;
  std::function<void(Task, Results)> deliver;
};

// Returns when there are no more tasks, or soon after `halt` is set. It sets `halt` itself if it throws.
void compute(const Workload& workload, int threads, const Exchange& exchange, std::atomic<bool>& halt);

}  // namespace tunescan::engine
