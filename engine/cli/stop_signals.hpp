// Turns SIGTERM, SIGINT and SIGUSR1 into a flag.
#pragma once

#include <atomic>
#include <thread>

namespace tunescan::engine {

// Make it before any other thread starts, so that all of them inherit the blocked signals. They stay blocked
// afterwards: a late signal must not change the exit status of a run that has ended.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  const std::atomic<bool>& flag() const { return flag_; }

 private:
  std::atomic<bool> flag_ = false;
  std::jthread waiter_;
};

}  // namespace tunescan::engine
