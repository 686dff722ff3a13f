#include "engine/scan/compute.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace tunescan::engine {
namespace {

// Isolated, because a thread that waits here must not start another case, which would need its own memory.
// The context keeps a failure in one case from silently cutting short the loops of another.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, context);
  });
}

void run_pipeline(const Workload& workload, int threads, const Exchange& exchange, std::atomic<bool>& halt) {
  da::Runtime runtime{.stop = &halt};
  if (workload.plan.layout == Layout::single && threads > 1) runtime.parallel_for = parallel_for;
  const Solver solver(workload.study.problem, workload.plan.layout, workload.target, runtime);
  const RowCutter cutter(workload.study, workload.shard, workload.plan);

  const auto take = [&](tbb::flow_control& control) {
    const std::optional<Task> task = halt ? std::nullopt : exchange.next();
    if (!task) control.stop();
    return task.value_or(Task{});
  };
  const auto solve = [&](Task task) {
    try {
      exchange.deliver(task, solver.solve(cutter.rows(task)));
    } catch (const da::Interrupted&) {
      return;  // its cases stay pending
    } catch (...) {
      halt = true;
      throw;
    }
  };
  tbb::parallel_pipeline(workload.plan.tasks_at_once(threads),
                         tbb::make_filter<void, Task>(tbb::filter_mode::serial_in_order, take) &
                             tbb::make_filter<Task, void>(tbb::filter_mode::parallel, solve));
}

}  // namespace

void compute(const Workload& workload, int threads, const Exchange& exchange, std::atomic<bool>& halt) {
  std::optional<tbb::global_control> more_threads_than_cores;
  if (threads > tbb::info::default_concurrency()) {
    more_threads_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  try {
    tbb::task_arena(threads).execute([&] { run_pipeline(workload, threads, exchange, halt); });
  } catch (const da::Interrupted&) {
    return;  // while the solver was being set up
  } catch (...) {
    halt = true;
    throw;
  }
}

}  // namespace tunescan::engine
