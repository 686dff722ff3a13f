#include "engine/scan/mpi/launch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "engine/scan/mpi/roles.hpp"
#include "engine/scan/resources.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

using Lead = std::function<int(const Team&)>;

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

// In the shell of `srun --pty`, the other tasks do not run what the user types.
long srun_tasks() { return is_set("SLURM_PTY_PORT") ? 0 : environment_count("SLURM_STEP_NUM_TASKS"); }

// By the launcher's word, because starting MPI takes time and may fail where nobody asked for it.
long launched_ranks() {
  return std::max({environment_count("OMPI_COMM_WORLD_SIZE"), environment_count("PMI_SIZE"),
                   is_set("PMIX_RANK") ? srun_tasks() : 0});
}

std::string without_mpi(long processes, std::string_view cause, std::string_view cure) {
  const char* rank = is_set("OMPI_COMM_WORLD_RANK")                  ? "OMPI_COMM_WORLD_RANK"
                     : is_set("PMI_RANK") || !is_set("SLURM_PROCID") ? "PMI_RANK"
                                                                     : "SLURM_PROCID";
  return fmt::format(
      "started as one of {0} processes that cannot share a study, because {1}; {2}, or give "
      "each a part of its own, as in sh -c 'tunescan run CONFIG --shard ${3}/{0}'",
      processes, cause, cure, rank);
}

// Without MPI the ranks cannot compare their processors, so each takes no more than an equal part of the
// node.
Team lone_rank(int threads, std::string apart) {
  const long neighbours =
      std::max({1L, environment_count("OMPI_COMM_WORLD_LOCAL_SIZE"), environment_count("MPI_LOCALNRANKS")});
  const int share = static_cast<int>(std::thread::hardware_concurrency() / neighbours);
  return {.threads = threads > 0 || neighbours == 1 ? threads : std::clamp(share, 1, cpu_allowance()),
          .apart = std::move(apart)};
}

#ifdef TUNESCAN_HAS_MPI
constexpr bool has_mpi = true;

// The first rank that was asked the same. One that cannot see the config goes by its arguments alone.
int first_of_team(const Link& link, const RunRequest& request) {
  const std::vector<std::string> arguments = link.share(request.arguments);
  const std::vector<std::string> configs = link.share(request.config);
  const auto first = std::ranges::find(arguments, request.arguments) - arguments.begin();
  if (request.config.empty()) return static_cast<int>(first);
  int rank = 0;
  while (arguments[rank] != request.arguments || configs[rank] != request.config) ++rank;
  return rank;
}

std::string find_clash(const std::vector<std::string>& archives, int own) {
  for (int rank = 0; rank < archives.size(); ++rank) {
    if (rank == own || archives[own].empty() || archives[rank] != archives[own]) continue;
    return fmt::format(
        "{}: ranks {} and {} were given different arguments, but this same archive; give all ranks "
        "the same arguments, or each its own --shard or -o",
        archives[own], std::min(rank, own), std::max(rank, own));
  }
  return {};
}

int run_as_rank(const RunRequest& request, const std::atomic<bool>& stop, const Lead& lead) {
  Link link;
  if (link.size() == 1) {
    return lead(lone_rank(request.threads,
                          without_mpi(launched_ranks(), "the launcher belongs to another MPI than tunescan's",
                                      "use that MPI's launcher")));
  }
  const Member self = link.self(request.threads);
  const int first = first_of_team(link, request);
  const bool leads = first == link.rank();
  const std::string clash = find_clash(link.share(leads ? request.archive() : ""), link.rank());
  link.join_team(first);
  const std::vector<Member> members = link.gather(self);
  if (leads) return lead({make_leader(link, members).get(), self.threads, clash});
  follow(link, self.threads, stop);
  return 0;
}
#else
constexpr bool has_mpi = false;

int run_as_rank(const RunRequest& request, const std::atomic<bool>& /*stop*/, const Lead& lead) {
  std::string apart =
      without_mpi(launched_ranks(), "this tunescan was built without MPI", "start one process");
  if (!request.sharded) throw InputError(apart);
  return lead(lone_rank(request.threads, std::move(apart)));
}
#endif

}  // namespace

bool built_with_mpi() { return has_mpi; }

int run_ranks(const RunRequest& request, const std::atomic<bool>& stop, const Lead& lead) {
  if (launched_ranks() > 1) return run_as_rank(request, stop, lead);
  if (srun_tasks() <= 1) return lead({.threads = request.threads});
  const std::string apart =
      has_mpi ? without_mpi(srun_tasks(), "srun started its tasks without MPI",
                            "use srun --mpi=pmix or --ntasks=1")
              : without_mpi(srun_tasks(), "this tunescan was built without MPI", "use srun --ntasks=1");
  return lead({.threads = request.threads, .apart = apart});
}

}  // namespace tunescan::engine
