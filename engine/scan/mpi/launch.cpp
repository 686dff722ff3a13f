#include "engine/scan/mpi/launch.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/scan/mpi/roles.hpp"
#include "engine/scan/resources.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

#ifdef TUNESCAN_HAS_MPI
constexpr bool has_mpi = true;
#else
constexpr bool has_mpi = false;
#endif

// By the launcher's word, because starting MPI takes time and may fail where nobody asked for it.
long launched_ranks() {
  const long under_srun = std::getenv("PMIX_RANK") != nullptr ? environment_count("SLURM_STEP_NUM_TASKS") : 0;
  return std::max({environment_count("OMPI_COMM_WORLD_SIZE"), environment_count("PMI_SIZE"), under_srun});
}

}  // namespace

bool built_with_mpi() { return has_mpi; }

int run_ranks(int threads, [[maybe_unused]] const std::atomic<bool>& stop,
              const std::function<int(RemoteWorkers*, int)>& lead) {
  if (launched_ranks() <= 1) return lead(nullptr, threads);
  if constexpr (has_mpi) {
    Link link;
    const Member self = link.self(threads);
    const std::vector<Member> members = link.gather(self);
    if (link.rank() == 0) return lead(make_leader(link, members).get(), self.threads);
    follow(link, self.threads, stop);
    return 0;
  } else {
    throw InputError(
        "started as " + std::to_string(launched_ranks()) +
        " MPI ranks, but this tunescan was built without MPI; start one process, or use --shard");
  }
}

}  // namespace tunescan::engine
