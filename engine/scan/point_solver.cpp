#include "engine/scan/point_solver.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <mutex>

#include "engine/archive/pause.hpp"
#include "engine/scan/resources.hpp"

namespace tunescan::engine {
namespace {

// Between looks at the caller's wish to stop. A call that is expected to end sooner is not watched, which
// spares it a thread of its own.
constexpr std::chrono::duration<double> watch_interval = std::chrono::milliseconds(20);
// A row of more times would save little, and takes memory for each.
constexpr std::uint64_t most_shared_times = 16;

// Lower orders are cut from the highest, whose work has a bearing on their last bits.
Problem problem_for(const Study& study, int order) {
  Problem problem = study.problem;
  problem.orders = {order};
  if (order < study.problem.orders.back()) problem.orders.push_back(study.problem.orders.back());
  return problem;
}

// That of a grid with as many points and times as the lists may have.
Plan plan_for(const Study& study, const Problem& problem, std::uint64_t cases, int threads) {
  Study grid{.problem = problem, .parameters = {{.size = cases}}, .order_place = study.order_place};
  if (study.time && !is_few(cases)) {
    grid.parameters.front().size = std::max<std::uint64_t>(cases, 1ULL * da::batch_lanes * threads);
    grid.time = {.size = most_shared_times};
  }
  return make_plan(grid, {}, {threads, memory_allowance()});
}

}  // namespace

struct PointSolver::Call {
  const PointList& points;
  std::span<double* const> outputs;
  std::vector<std::size_t> starts;  // of the rows
  std::mutex mutex;
  std::size_t next_row = 0;
  std::atomic<std::uint64_t> done = 0;

  std::size_t rows() const { return starts.size() - 1; }
};

PointSolver::PointSolver(const Study& study, int order, std::uint64_t cases, int threads)
    : study_(study),
      problem_(problem_for(study, order)),
      thread_count_(threads),
      plan_(plan_for(study, problem_, cases, threads)),
      target_(forced_simd("").value_or(da::available_simd_targets().back())),
      rows_(study),
      threads_(threads) {}

// The last tasks are small, so that all threads end together.
void PointSolver::work_on(Call& call) const {
  const std::size_t lanes = plan_.lanes();
  while (!halt_) {
    std::unique_lock lock(call.mutex);
    const std::size_t first = call.next_row;
    const std::size_t batches = (call.rows() - first) / lanes / (2ULL * thread_count_);
    const std::size_t wanted = std::clamp<std::size_t>(batches * lanes, lanes, plan_.rows_per_task);
    const std::size_t end = call.next_row = std::min(first + wanted, call.rows());
    lock.unlock();
    if (first == end) return;

    std::vector<Row> rows;
    rows.reserve(end - first);
    for (std::size_t row = first; row < end; ++row)
      rows.push_back(rows_.row(call.points, call.starts[row], call.starts[row + 1]));
    const Results results = solver_->solve(rows);
    const std::vector<Quantity>& quantities = solver_->catalogs().front().quantities;
    for (std::size_t q = 0; q < quantities.size(); ++q)
      std::ranges::copy(results.values.front()[q], call.outputs[q] + call.starts[first] * quantities[q].size);
    call.done += results.cases;
  }
}

void PointSolver::compute(Call& call) {
  const auto guarded = [&](const auto& work) {
    try {
      work();
    } catch (const da::Interrupted&) {
      return;
    } catch (...) {
      halt_ = true;
      throw;
    }
  };
  const std::size_t batches = (call.rows() + plan_.lanes() - 1) / plan_.lanes();
  const std::size_t workers = std::min<std::size_t>(plan_.tasks_at_once(thread_count_), batches);
  threads_.run([&] {
    guarded([&] {
      if (!solver_) solver_.emplace(problem_, plan_.layout, target_, threads_.lent_to(plan_.layout, halt_));
      if (workers == 1) return work_on(call);
      Threads::parallel_for(workers, [&](std::size_t) { guarded([&] { work_on(call); }); });
    });
  });
}

void PointSolver::supervise(Call& call, const Watch& watch) {
  std::future<void> work = std::async(std::launch::async, [&] { compute(call); });
  try {
    while (work.wait_for(watch_interval) != std::future_status::ready) {
      if (watch.progress) watch.progress(call.done, call.points.count);
      if (stopped(watch.stop)) halt_ = true;
    }
  } catch (...) {
    halt_ = true;
    throw;
  }
  work.get();
}

bool PointSolver::solve(const PointList& points, std::span<double* const> outputs, const Watch& watch) {
  if (stopped(watch.stop)) return false;
  if (points.count == 0) return true;
  halt_ = false;
  // The times of a row share work, so they are parted only to fill lanes and threads.
  const std::size_t longest_row =
      std::clamp<std::size_t>(points.count / (plan_.lanes() * thread_count_), 1, plan_.times_per_row);
  Call call{points, outputs, row_starts(study_, points, longest_row)};
  const std::size_t batches = (points.count + plan_.lanes() - 1) / plan_.lanes();
  const bool watched = watch.stop != nullptr || watch.progress;
  const auto start = std::chrono::steady_clock::now();
  if (watched && static_cast<double>(batches) * seconds_per_batch_ > watch_interval.count()) {
    supervise(call, watch);
  } else {
    compute(call);
  }
  if (call.done < points.count) return false;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  seconds_per_batch_ = elapsed.count() / static_cast<double>(batches);
  return true;
}

}  // namespace tunescan::engine
