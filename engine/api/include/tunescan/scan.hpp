// What `tunescan run` does.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tunescan/normal_form.hpp"

#pragma GCC visibility push(default)
namespace tunescan {

// What to do if the archive exists.
enum class Existing { refuse, replace, resume };

struct ScanOptions {
  std::filesystem::path output;        // by default the config's choice
  std::vector<std::string> overrides;  // such as "scan.k=2"
  Existing existing = Existing::refuse;
  int threads = 0;                          // 0 for as many as the process is allowed
  const std::atomic<bool>* stop = nullptr;  // once true, finished cases are saved and the scan returns
  // Either may be empty. They are called on the caller's thread.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress;
  std::function<void(const std::string&)> warn;
};

struct ScanSummary {
  std::filesystem::path archive;
  std::map<Status, std::uint64_t> cases;  // only the statuses that occur
};

// Gives nothing if it was stopped, and can be resumed. A bad config or option throws std::invalid_argument
// before any file is changed, and a failure throws another std::exception. Run one scan at a time.
std::optional<ScanSummary> scan(const std::filesystem::path& config, const ScanOptions& options = {});

}  // namespace tunescan
#pragma GCC visibility pop
