// A team's rank 0 leads: it hands out tasks and writes the archive. The others follow.
//
// A follower gets the workload, then enough tasks to keep it busy, and another for each result that it
// sends. In the end, whatever has happened, it gets a dismissal and answers with a farewell.
#pragma once

#include <memory>

#include "engine/scan/mpi/link.hpp"
#include "engine/scan/remote_workers.hpp"

namespace tunescan::engine {

// Its destructor dismisses the followers.
std::unique_ptr<RemoteWorkers> make_leader(Link& link, const std::vector<Member>& members);

void follow(Link& link, int threads, const std::atomic<bool>& stop);

}  // namespace tunescan::engine
