// Makes a new file from finished ones: one archive from shards, or a compressed one.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/archive/lock.hpp"
#include "engine/config/study.hpp"

namespace tunescan::engine {

struct MergeOptions {
  std::filesystem::path output;
  bool replace = false;
  bool compress = false;  // also done if the study asks for it
  bool partial = false;   // cases of missing and unfinished shards stay pending, for a run to resume
  const std::atomic<bool>* stop = nullptr;
  std::function<void(const std::string&)> warn;
  std::function<void(const Study&)> admit;  // may throw, before the output is laid out
};

// A whole archive counts as the only shard of its study. The output appears complete or not at all.
void merge_shards(const std::vector<std::filesystem::path>& shards, const MergeOptions& options);

// Replaces a finished archive by its compressed copy, in one step.
void compress_archive(const std::filesystem::path& path, const ArchiveLock& lock,
                      const std::atomic<bool>* stop);

}  // namespace tunescan::engine
