#include "engine/scan/resources.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>

#include "engine/archive/provenance.hpp"
#include "engine/archive/raw_file.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

// The number at `position` in a file. Limits that are not set read "max" or -1.
double limit_in(const fs::path& path, int position = 0) {
  std::ifstream file(path);
  double value = 0;
  for (int i = 0; i <= position; ++i) file >> value;
  return file && value > 0 ? value : unlimited;
}

double process_limit(int resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur);
}

// The folders of this process's cgroup and its ancestors, in version 2 and under a controller of version 1.
std::vector<fs::path> cgroup_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream list(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(list, id, ':') && std::getline(list, controllers, ':') && std::getline(list, group);) {
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) {
      continue;
    }
    folders.push_back(root / "sys/fs/cgroup" / (controllers.empty() ? "" : controller));
    for (const fs::path& part : fs::path(group).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

double available_memory(const fs::path& root) {
  std::ifstream file(root / "proc/meminfo");
  double kilobytes = 0;
  for (std::string word; file >> word;) {
    if (word == "MemAvailable:" && file >> kilobytes) return 1024 * kilobytes;
  }
  return unlimited;
}

}  // namespace

long environment_count(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? 0 : std::max(0L, std::strtol(text, nullptr, 10));
}

std::optional<da::SimdTarget> forced_simd(const std::string& option) {
  const char* variable = std::getenv("TUNESCAN_SIMD");
  const std::string text = option.empty() && variable != nullptr ? variable : option;
  if (text.empty()) return {};
  const std::optional<da::SimdTarget> target = da::simd_target_named(text);
  const da::SimdTarget strongest = da::available_simd_targets().back();
  if (!target || *target > strongest) {
    throw InputError(option.empty() ? "TUNESCAN_SIMD" : "--simd",
                     fmt::format("'{}' is not one of this processor's SIMD targets: {}", text,
                                 simd_names(2 * simd_bit(strongest) - 1)));
  }
  return target;
}

std::vector<int> allowed_processors() {
  std::array<cpu_set_t, 16> mask{};  // one set has room for 1024 processors only
  std::vector<int> processors;
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return {0};
  for (int cpu = 0; cpu < 8 * sizeof mask; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) processors.push_back(cpu);
  }
  return processors;
}

int cpu_allowance(const fs::path& root) {
  double cpus = static_cast<double>(allowed_processors().size());
  const auto limit_to = [&](double quota, double period) {
    if (quota < unlimited && period < unlimited) cpus = std::min(cpus, std::ceil(quota / period));
  };
  for (const fs::path& folder : cgroup_folders(root, "cpu")) {
    limit_to(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1));
    limit_to(limit_in(folder / "cpu.cfs_quota_us"), limit_in(folder / "cpu.cfs_period_us"));
  }
  // Slurm sets the first only if the job asked with --cpus-per-task.
  const long per_task = environment_count("SLURM_CPUS_PER_TASK");
  const long granted = per_task > 0 ? per_task : environment_count("SLURM_CPUS_ON_NODE");
  if (granted > 0) limit_to(granted, 1);
  return static_cast<int>(cpus);
}

double memory_allowance(const fs::path& root) {
  double bytes = std::min({available_memory(root), process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA)});
  for (const fs::path& folder : cgroup_folders(root, "memory")) {
    bytes = std::min({bytes, limit_in(folder / "memory.max"), limit_in(folder / "memory.limit_in_bytes")});
  }
  const long per_node = environment_count("SLURM_MEM_PER_NODE");
  const long per_cpu = environment_count("SLURM_MEM_PER_CPU");
  const double mebibytes = per_node > 0 ? per_node : 1.0 * per_cpu * environment_count("SLURM_CPUS_ON_NODE");
  return mebibytes > 0 ? std::min(bytes, mebibytes * (1 << 20)) : bytes;
}

double disk_allowance(const fs::path& path) {
  std::error_code error;
  const fs::space_info space = fs::space(followed_path(path, error).parent_path(), error);
  const bool known = !error && space.capacity > 0;  // some network file systems report nothing but zeros
  return std::min(known ? static_cast<double>(space.available) : unlimited, process_limit(RLIMIT_FSIZE));
}

}  // namespace tunescan::engine
