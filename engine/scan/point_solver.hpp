// Solves lists of points into memory, and keeps its tables and threads from one list to the next.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "engine/scan/plan.hpp"
#include "engine/scan/point_list.hpp"
#include "engine/scan/threads.hpp"

namespace tunescan::engine {

// How a caller follows a computation. Either may be empty.
struct Watch {
  const std::atomic<bool>* stop = nullptr;
  // Called on the caller's thread, many times a second. What it throws ends the computation.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress;
};

// One call at a time. `study` must outlive it.
class PointSolver {
 public:
  // `order` is one of the study's. The layout is that of a scan of `cases` cases, and so are the bits.
  // Throws InputError if that does not fit into memory.
  PointSolver(const Study& study, int order, std::uint64_t cases, int threads);

  // `outputs` has room for all points of each quantity in that order's catalog. False if it was stopped.
  bool solve(const PointList& points, std::span<double* const> outputs, const Watch& watch);

 private:
  struct Call;
  void compute(Call& call);
  void work_on(Call& call) const;
  void supervise(Call& call, const Watch& watch);

  const Study& study_;
  Problem problem_;
  int thread_count_;
  Plan plan_;
  da::SimdTarget target_;
  RowMaker rows_;
  Threads threads_;
  std::atomic<bool> halt_ = false;
  std::optional<Solver> solver_;  // made within the first call, which can be stopped
  double seconds_per_batch_ = std::numeric_limits<double>::infinity();  // in the last call
};

}  // namespace tunescan::engine
