// Waiting and long loops that can be cut short.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

#include "kernels/runtime.hpp"

namespace tunescan::engine {

inline bool stopped(const std::atomic<bool>* stop) { return stop != nullptr && *stop; }

inline void throw_if_stopped(const std::atomic<bool>* stop) {
  if (stopped(stop)) throw da::Interrupted();
}

// Sleeps for `duration`. Returns false, at once, when the thread is asked to end.
inline bool pause(std::chrono::milliseconds duration, const std::stop_token& end) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  return !std::condition_variable_any().wait_for(lock, end, duration, [&] { return end.stop_requested(); });
}

}  // namespace tunescan::engine
