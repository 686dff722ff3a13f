// Keeps two runs from writing one archive, also across hosts and on file systems without locks.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <thread>

namespace tunescan::engine {

struct ArchiveBusy : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The lock is the file ARCHIVE.lock, which names its owner and holds a count that the owner keeps raising.
// A lock from this host is stale if its process is gone; one from another host, if its count stands still.
class ArchiveLock {
 public:
  // Takes over a stale lock, and throws ArchiveBusy if the owner lives. `warn` announces a wait to find out,
  // and `stop` ends it.
  explicit ArchiveLock(const std::filesystem::path& archive, const std::atomic<bool>* stop = nullptr,
                       const std::function<void(const std::string&)>& warn = {});
  ~ArchiveLock();

  // Throws if another run has taken the lock over, which it may do while this one is suspended.
  void confirm() const;

 private:
  bool create() const;
  void remove_stale(const std::string& record) const;
  bool held() const;

  std::filesystem::path path_;
  std::string owner_;
  std::jthread heartbeat_;
};

}  // namespace tunescan::engine
