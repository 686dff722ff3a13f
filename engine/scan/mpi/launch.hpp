// Finds out whether this process is one of several MPI ranks, and which part it plays.
#pragma once

#include <atomic>
#include <functional>

#include "engine/scan/crew.hpp"

namespace tunescan::engine {

bool built_with_mpi();

// Calls lead(crew, threads) and returns its result: with no crew in a lone process, and with the other ranks
// on rank 0. Those compute for it, and return 0. `threads` is 0 for each rank's share of its node.
// Throws InputError if a build without MPI is started as several ranks.
int run_ranks(int threads, const std::atomic<bool>& stop, const std::function<int(Crew*, int)>& lead);

}  // namespace tunescan::engine
