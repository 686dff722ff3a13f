#include "engine/archive/lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <optional>
#include <sstream>

#include "engine/archive/pause.hpp"
#include "engine/archive/raw_file.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;
using std::chrono::milliseconds;

constexpr milliseconds beat_period{2000};
constexpr int missed_beats = 15;

// The file is opened afresh each time, because only that makes NFS look at the server.
std::optional<std::string> first_line(const fs::path& path) {
  std::ifstream file(path);
  if (!file) return {};
  std::string line;
  std::getline(file, line);
  return line;
}

// Process numbers mean the same only within one boot of one host, and one container.
std::string process_space() {
  std::error_code ignored;
  return first_line("/proc/sys/kernel/random/boot_id").value_or("") + "/" +
         fs::read_symlink("/proc/self/ns/pid", ignored).string();
}

// Tells a process from a later one with its number. Empty if it has ended, or if /proc does not show it.
std::string start_time(pid_t process) {
  const std::string line = first_line(fmt::format("/proc/{}/stat", process)).value_or("");
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string field;
  if (!(fields >> field) || field == "Z") return {};
  for (int number = 4; number <= 22; ++number) fields >> field;
  return field;
}

struct Owner {
  std::string host = "?";
  pid_t process = 0;
  std::string space;
  std::string started;
  milliseconds::rep period = 200;  // stands when a run was killed before it could write its record
};

Owner owner_in(const std::string& record) {
  Owner owner;
  std::istringstream fields(record);
  return fields >> owner.host >> owner.process >> owner.space >> owner.started >> owner.period ? owner
                                                                                               : Owner{};
}

std::string own_record() {
  std::array<char, 256> host{};
  ::gethostname(host.data(), host.size() - 1);
  const std::string started = start_time(::getpid());
  return fmt::format("{} {} {} {} {} ", host.data(), ::getpid(), process_space(),
                     started.empty() ? "?" : started, beat_period.count());
}

// NFS sends a file to its server when it is closed, so other hosts see the record without a wait for the
// disk.
void write_record(const RawFile& file, const std::string& owner, std::uint64_t beat) {
  const std::string record = fmt::format("{}{:012}\n", owner, beat);
  file.write(0, std::as_bytes(std::span(record)));
}

bool owner_lives(const fs::path& path, const std::string& record, const std::atomic<bool>* stop,
                 const std::function<void(const std::string&)>& warn) {
  const Owner owner = owner_in(record);
  if (owner.space == process_space() && owner.started != "?") {
    const bool hidden = !fs::exists(fmt::format("/proc/{}", owner.process)) && ::getpgid(owner.process) >= 0;
    if (!hidden) return start_time(owner.process) == owner.started;
  }
  const milliseconds patience = missed_beats * milliseconds(owner.period);
  if (warn) {
    warn(fmt::format("{}: waiting up to {:g} s to see whether its owner still runs", path.string(),
                     patience.count() / 1e3));
  }
  // Watching the count needs no agreement between the clocks of two hosts.
  constexpr milliseconds step{50};
  for (milliseconds waited{}; waited < patience; waited += step) {
    throw_if_stopped(stop);
    std::this_thread::sleep_for(step);
    if (const auto now = first_line(path); now != record) return now.has_value();
  }
  return false;
}

}  // namespace

ArchiveLock::ArchiveLock(const fs::path& archive, const std::atomic<bool>* stop,
                         const std::function<void(const std::string&)>& warn)
    : path_(archive.string() + ".lock"), owner_(own_record()) {
  occupy_standard_descriptors();  // every writer comes by here, also in a program that uses the library
  for (int attempt = 0; !create(); ++attempt) {
    const std::string record = first_line(path_).value_or("");
    if (attempt == 3 || owner_lives(path_, record, stop, warn)) {
      const Owner owner = owner_in(first_line(path_).value_or(record));
      throw ArchiveBusy(fmt::format("{}: another run is writing it (process {} on {}, says {})",
                                    archive.string(), owner.process, owner.host, path_.string()));
    }
    remove_stale(record);
  }
  heartbeat_ = std::jthread([this](const std::stop_token& end) {
    for (std::uint64_t beat = 1; pause(beat_period, end); ++beat) {
      try {
        if (held()) write_record(RawFile(path_, O_WRONLY), owner_, beat);
      } catch (const std::system_error&) {
        continue;  // a missed beat does no harm unless the lock is taken over, and confirm() sees that
      }
    }
  });
}

ArchiveLock::~ArchiveLock() {
  heartbeat_ = {};
  std::error_code ignored;
  if (held()) fs::remove(path_, ignored);
}

bool ArchiveLock::create() const {
  std::optional<RawFile> file;
  try {
    write_record(file.emplace(path_, O_WRONLY | O_CREAT | O_EXCL), owner_, 0);
    return true;
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::file_exists) return false;
    if (file) fs::remove(path_);
    throw;
  }
}

// Two runs may find one lock stale. Only one can move it away, and the other must not remove its successor.
void ArchiveLock::remove_stale(const std::string& record) const {
  if (first_line(path_) != record) return;
  const Owner self = owner_in(owner_);
  const fs::path aside = fmt::format("{}.{}.{}", path_.string(), self.host, self.process);
  std::error_code gone;
  fs::rename(path_, aside, gone);
  if (gone) return;
  if (first_line(aside) == record) {
    fs::remove(aside);
  } else {
    fs::rename(aside, path_);
  }
}

bool ArchiveLock::held() const { return first_line(path_).value_or("").starts_with(owner_); }

void ArchiveLock::confirm() const {
  if (!held())
    throw std::runtime_error(path_.string() + ": the lock was removed or taken over by another run");
}

}  // namespace tunescan::engine
