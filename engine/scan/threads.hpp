// The threads that compute a study.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>

#include "engine/solver/solver.hpp"

namespace tunescan::engine {

class Threads {
 public:
  explicit Threads(int count);
  ~Threads();

  // Runs `work` on the calling thread. The others join in its parallel loops.
  void run(const std::function<void()>& work) const;
  // What a solver of this layout gets of them.
  da::Runtime lent_to(Layout layout, const std::atomic<bool>& halt) const;
  // Calls body(0) to body(count - 1) on the threads of the enclosing run().
  static void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

 private:
  struct Arena;
  int count_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace tunescan::engine
