// From parameter values to every result of their cases.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/results/problem.hpp"
#include "engine/results/results.hpp"
#include "kernels/lanes.hpp"
#include "kernels/runtime.hpp"
#include "kernels/simd_target.hpp"

namespace tunescan::engine {

// One parameter point with some of its times, which share their work. It takes one SIMD lane.
struct Row {
  std::vector<DoubleDouble> parameters;
  std::vector<DoubleDouble> times;  // a system without a time axis has the one time 1
};

enum class Layout {
  batch,  // eight rows side by side
  single  // one row at a time, vectorised within each product and spread over the runtime's threads
};

inline int lanes_of(Layout layout) { return layout == Layout::batch ? da::batch_lanes : 1; }

// The bits of a case depend on the problem, the layout and the SIMD target, and on nothing else: not on the
// other rows, the other times of its row, or the threads.
class Solver {
 public:
  Solver(const Problem& problem, Layout layout, da::SimdTarget target, da::Runtime runtime = {});
  ~Solver();

  // One for each order of the problem.
  const std::vector<Catalog>& catalogs() const;
  // Takes any number of rows, and may be called from many threads. A numerical failure is a case's status.
  // Cases to redo in double-double are packed into lanes within one call, so several batches a call are best.
  Results solve(std::span<const Row> rows) const;

 private:
  struct State;
  std::unique_ptr<const State> state_;
};

}  // namespace tunescan::engine
