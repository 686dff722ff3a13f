// How a study is cut into tasks, and whether it fits the machine. None of this computes or allocates.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "engine/archive/grid.hpp"
#include "engine/solver/solver.hpp"
#include "kernels/lanes.hpp"

namespace tunescan::engine {

struct Allowance {
  int threads = 1;    // in all processes together
  double memory = 0;  // bytes for each process
};

// Too few to be worth the lanes of a batch.
inline bool is_few(std::uint64_t cases) { return cases <= 3; }

// Only `layout` has a bearing on the results, and it depends on the study alone.
struct Plan {
  Layout layout = Layout::batch;
  std::uint64_t times_per_row = 1;
  std::uint64_t rows_per_task = 1;
  double queue_bytes = 0;      // results that may wait for the writer
  double fixed_bytes = 0;      // the program, its inputs, the solver's tables and the queue
  double task_bytes = 0;       // each task that is under way
  double easy_task_bytes = 0;  // one whose cases all go degree by degree
  int task_limit = 1;          // how many of those a process has memory for

  std::uint64_t lanes() const { return layout == Layout::batch ? da::batch_lanes : 1; }
  int tasks_at_once(int threads) const { return threads < task_limit ? threads : task_limit; }
  double least_memory() const { return fixed_bytes + easy_task_bytes; }
  double memory(int threads) const { return fixed_bytes + tasks_at_once(threads) * task_bytes; }
};

// Both throw InputError, saying what would fit, if the study is too large.
Plan make_plan(const Study& study, Shard shard, Allowance allowance);
void require_disk_space(const Study& study, Shard shard, const std::filesystem::path& archive);

// A warning if the study fits only while no case needs Lie steps.
std::optional<std::string> doubt_about_memory(const Plan& plan, double allowance);

}  // namespace tunescan::engine
