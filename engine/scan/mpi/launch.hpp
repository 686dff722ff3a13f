// Finds out whether this process is one of several MPI ranks, and which part it plays.
#pragma once

#include <atomic>
#include <functional>

#include "engine/scan/remote_workers.hpp"

namespace tunescan::engine {

bool built_with_mpi();

// Calls lead(workers, threads) and returns its result: with no remote workers in a lone process, and with the
// other ranks on rank 0. Those compute for it, and return 0. `threads` is 0 for each rank's share of its
// node. Throws InputError if a build without MPI is started as several ranks.
int run_ranks(int threads, const std::atomic<bool>& stop,
              const std::function<int(RemoteWorkers*, int)>& lead);

}  // namespace tunescan::engine
