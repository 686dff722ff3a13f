// Plain file access, with errors that name the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace tunescan::engine {

// May be used from several threads at once. Failures throw std::system_error.
class RawFile {
 public:
  // `flags` are those of open(2).
  RawFile(std::filesystem::path path, int flags);
  RawFile(const RawFile&) = delete;
  ~RawFile();

  void write(std::uint64_t offset, std::span<const std::byte> bytes) const;
  // Returns once all that was written is on the disk.
  void sync() const;

 private:
  [[noreturn]] void fail(const char* action) const;

  std::filesystem::path path_;
  int descriptor_;
};

// A file that is written under a temporary name, and takes the place of its target in one step or not at all.
// It has the owner, group and permissions of the file that it replaces.
class Draft {
 public:
  // If it replaces none, its group and others get no permission beyond `allowed`.
  explicit Draft(std::filesystem::path target, std::filesystem::perms allowed = std::filesystem::perms::all);
  Draft(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }
  // Returns once all that was written is on the disk.
  void sync() const;
  void publish();
  // For a file whose last writes may be lost in a power cut without harm. Its owner can still write it.
  void publish_unsynced();

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  bool read_only_ = false;
};

// Fills any of the descriptors 0, 1 and 2 that is closed with one that fails as it did. Otherwise the next
// file would take it, and receive the log.
void occupy_standard_descriptors();

// The absolute `path` with its links followed, also to a file that is not there yet.
std::filesystem::path followed_path(const std::filesystem::path& path, std::error_code& error);

// The same, for a file to write. Throws InputError unless a regular file can stand there.
std::filesystem::path writable_path(const std::filesystem::path& path);

}  // namespace tunescan::engine
