#include "engine/scan/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <optional>

namespace tunescan::engine {

struct Threads::Arena : tbb::task_arena {
  using task_arena::task_arena;
};

Threads::Threads(int count) : count_(count), arena_(std::make_unique<Arena>(count)) {}

Threads::~Threads() = default;

void Threads::run(const std::function<void()>& work) const {
  std::optional<tbb::global_control> more_threads_than_cores;
  if (count_ > tbb::info::default_concurrency()) {
    more_threads_than_cores.emplace(tbb::global_control::max_allowed_parallelism, count_);
  }
  arena_->execute(work);
}

da::Runtime Threads::lent_to(Layout layout, const std::atomic<bool>& halt) const {
  da::Runtime runtime{.stop = &halt};
  if (layout == Layout::single && count_ > 1) runtime.parallel_for = parallel_for;
  return runtime;
}

// Isolated, because a thread that waits here must not start another case, which would need its own memory.
// The context keeps a failure in one case from silently cutting short the loops of another.
void Threads::parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, context);
  });
}

}  // namespace tunescan::engine
