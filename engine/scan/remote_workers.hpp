// Other processes that compute tasks for a scan. The scan knows them only through this, so it needs no MPI.
#pragma once

#include <atomic>

#include "engine/scan/compute.hpp"

namespace tunescan::engine {

// Only the thread that calls scan() uses it.
class RemoteWorkers {
 public:
  struct Capacity {
    int processes = 0;
    int threads = 0;          // of all of them together
    double memory = 0;        // the least that a process has, the leading one included
    da::SimdTarget target{};  // the strongest that all of them run
  };

  virtual ~RemoteWorkers() = default;
  virtual Capacity capacity() const = 0;
  virtual void start(const Workload& workload) = 0;
  // Hands out tasks and takes in results for a short while, and returns whether any task is still out.
  // Sets `halt` if a process was told to stop, and throws if one has failed.
  virtual bool serve(const Exchange& exchange, std::atomic<bool>& halt) = 0;
};

}  // namespace tunescan::engine
