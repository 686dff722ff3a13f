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
class Draft {
 public:
  explicit Draft(std::filesystem::path target);
  Draft(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }
  // Returns once all that was written is on the disk.
  void sync() const;
  void publish();
  // For a file whose last writes may be lost in a power cut without harm.
  void publish_unsynced();

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

// `path` with its links followed. Throws InputError unless a regular file can stand there.
std::filesystem::path writable_path(const std::filesystem::path& path);

}  // namespace tunescan::engine
