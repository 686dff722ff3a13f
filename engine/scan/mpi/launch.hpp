// Finds out whether this process is one of several that a launcher started, and which part it plays.
#pragma once

#include <atomic>
#include <functional>
#include <string>

#include "engine/scan/remote_workers.hpp"

namespace tunescan::engine {

bool built_with_mpi();

// What one process was asked to do. MPI ranks that were asked the same make a team, which computes one
// archive.
struct RunRequest {
  std::string arguments;  // those that decide what is computed and where it goes
  std::string config;     // its absolute path, or empty if this process cannot see it
  bool sharded = false;
  int threads = 0;  // 0 for each rank's share of its node
  // The path of the archive, or empty if the study is bad. Only a team's leader is asked.
  std::function<std::string()> archive;
};

struct Team {
  RemoteWorkers* workers = nullptr;  // none in a process without MPI
  int threads = 0;
  std::string clash;  // says so, if another team was given the same archive
  std::string apart;  // says why, if the launcher started other processes that this one cannot reach
};

// The first rank of each team calls `lead`, and returns its result. The others compute for it, and return 0.
// Throws InputError if a build without MPI is started as several ranks and has no shard.
int run_ranks(const RunRequest& request, const std::atomic<bool>& stop,
              const std::function<int(const Team&)>& lead);

}  // namespace tunescan::engine
