#include "engine/scan/compute.hpp"

#include <tbb/parallel_pipeline.h>

#include "engine/scan/threads.hpp"

namespace tunescan::engine {
namespace {

void run_pipeline(const Workload& workload, int threads, const da::Runtime& runtime, const Exchange& exchange,
                  std::atomic<bool>& halt) {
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
  try {
    const Threads pool(threads);
    pool.run(
        [&] { run_pipeline(workload, threads, pool.lent_to(workload.plan.layout, halt), exchange, halt); });
  } catch (const da::Interrupted&) {
    return;  // while the solver was being set up
  } catch (...) {
    halt = true;
    throw;
  }
}

}  // namespace tunescan::engine
