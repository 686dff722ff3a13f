// What the caller lends to a computation: its threads, and a way to stop it.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <stdexcept>

namespace tunescan::da {

struct Runtime {
  // Calls body(0) to body(count - 1) on any threads, waits, and passes on an exception. Calls may nest.
  // If empty, all work stays on the calling thread. Results are the same either way.
  std::function<void(std::size_t count, const std::function<void(std::size_t)>& body)> parallel_for;
  // Once this is true, the next product throws Interrupted.
  const std::atomic<bool>* stop = nullptr;
};

struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace tunescan::da
