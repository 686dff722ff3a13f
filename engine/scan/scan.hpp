// Computes every case of a study into an archive.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/archive/summary.hpp"

namespace tunescan::engine {

class RemoteWorkers;

// What to do if the archive exists.
enum class Existing { refuse, replace, resume };

// Counts each order of a grid point as one case.
struct Progress {
  std::uint64_t total = 0;
  std::uint64_t done = 0;
  std::uint64_t done_before = 0;  // by earlier runs
  double seconds = 0;
};

struct ScanOptions {
  Existing existing = Existing::refuse;
  Shard shard;
  int threads = 0;                          // 0 for as many as the process is allowed
  std::optional<da::SimdTarget> simd;       // by default the archive's, or else the strongest there is
  const std::atomic<bool>* stop = nullptr;  // once true, finished cases are saved and the scan returns
  RemoteWorkers* workers = nullptr;
  // Any may be empty. They are called on the caller's thread, `progress` many times a second.
  std::function<void(const std::string&)> inform;
  std::function<void(const std::string&)> warn;
  std::function<void(const Progress&)> progress;
};

// Writes study.output, and returns its summary, or nothing if it was stopped first and can be resumed.
// Throws InputError before anything is changed, and other exceptions for failures; finished cases are kept.
std::optional<Summary> scan(const Study& study, const ScanOptions& options = {});

}  // namespace tunescan::engine
