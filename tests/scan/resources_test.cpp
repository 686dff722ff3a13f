#include "engine/scan/resources.hpp"

#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

// A machine's /proc and /sys, outside any Slurm job.
struct Machine : test::Scratch {
  Machine() {
    leave_job();
    write("proc/meminfo", "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable: 8000 kB\n");
  }
  ~Machine() { leave_job(); }
  static void leave_job() {
    for (const char* name :
         {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU"}) {
      unsetenv(name);
    }
  }
};

TEST_CASE_FIXTURE(Machine, "limits that are not set leave the whole machine") {
  write("proc/self/cgroup", "3:cpu,cpuacct:/\n0::/\n");
  write("sys/fs/cgroup/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/memory.max", "max\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  CHECK(cpu_allowance(path()) == allowed_processors().size());
  CHECK(memory_allowance(path()) == 8000 * 1024);
}

TEST_CASE_FIXTURE(Machine, "a cgroup of version 2 is limited by its ancestors") {
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/cpu.max", "50000 100000\n");
  write("sys/fs/cgroup/job/memory.max", "5000\n");
  write("sys/fs/cgroup/job/step/memory.max", "7000\n");
  CHECK(cpu_allowance(path()) == 1);
  CHECK(memory_allowance(path()) == 5000);
}

TEST_CASE_FIXTURE(Machine, "a cgroup of version 1 has a tree for each controller") {
  write("proc/self/cgroup", "4:memory:/a\n3:cpu,cpuacct:/b\n2:cpuset:/c\n");
  write("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "6000\n");
  write("sys/fs/cgroup/cpu/b/cpu.cfs_quota_us", "100000\n");
  write("sys/fs/cgroup/cpu/b/cpu.cfs_period_us", "100000\n");
  CHECK(cpu_allowance(path()) == 1);
  CHECK(memory_allowance(path()) == 6000);
}

TEST_CASE_FIXTURE(Machine, "Slurm's grant holds where no cgroup enforces it") {
  setenv("SLURM_CPUS_PER_TASK", "1", 1);
  setenv("SLURM_CPUS_ON_NODE", "3", 1);
  setenv("SLURM_MEM_PER_CPU", "2", 1);
  CHECK(cpu_allowance(path()) == 1);
  CHECK(memory_allowance(path()) == 6 << 20);
}

}  // namespace
}  // namespace tunescan::engine
