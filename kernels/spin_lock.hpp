// A lock for a few instructions that is almost never contended. It costs a fraction of a mutex.
#pragma once

#include <atomic>
#include <thread>

namespace tunescan::da {

class SpinLock {
 public:
  void lock() {
    while (held_.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
  }
  void unlock() { held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> held_ = false;
};

}  // namespace tunescan::da
