// What this process may use of the machine.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kernels/simd_target.hpp"

namespace tunescan::engine {

// The processors in this process's affinity mask.
std::vector<int> allowed_processors();

// These two read /proc and /sys under `root`.
// The least of the affinity mask, the cgroup's quota and SLURM_CPUS_PER_TASK.
int cpu_allowance(const std::filesystem::path& root = "/");
// In bytes: the least of the available memory, the limits of the cgroup and the process, and Slurm's grant.
double memory_allowance(const std::filesystem::path& root = "/");

// The size in bytes that a new file at `path` can reach.
double disk_allowance(const std::filesystem::path& path);

// The target that --simd names, or else TUNESCAN_SIMD. Throws InputError if this processor lacks it.
std::optional<da::SimdTarget> forced_simd(const std::string& option);

// The value of an environment variable, or 0 unless it is a positive integer.
long environment_count(const char* name);

}  // namespace tunescan::engine
