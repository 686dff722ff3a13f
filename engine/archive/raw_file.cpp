#include "engine/archive/raw_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "engine/text/input_error.hpp"

namespace tunescan::engine {

namespace fs = std::filesystem;

RawFile::RawFile(fs::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

RawFile::~RawFile() { ::close(descriptor_); }

void RawFile::fail(const char* action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), path_.string() + ": cannot " + action);
}

void RawFile::write(std::uint64_t offset, std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) fail("write");
    offset += written;
    bytes = bytes.subspan(written);
  }
}

void RawFile::sync() const {
  // EINVAL means that this kind of file cannot be synchronised, as with folders on some file systems.
  if (::fdatasync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

Draft::Draft(fs::path target) : target_(std::move(target)), path_(target_.string() + ".part") {
  fs::remove(path_);  // left by a run that was killed
}

Draft::~Draft() {
  std::error_code ignored;
  if (!path_.empty()) fs::remove(path_, ignored);
}

void Draft::sync() const { RawFile(path_, O_WRONLY).sync(); }

void Draft::publish() {
  sync();
  publish_unsynced();
}

void Draft::publish_unsynced() {
  fs::rename(path_, target_);
  path_.clear();
  RawFile(fs::absolute(target_).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

fs::path writable_path(const fs::path& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (error) throw InputError(path, error.message());
  if (!target.has_filename() || (fs::exists(target) && !fs::is_regular_file(target))) {
    throw InputError(path, "this is not a regular file");
  }
  const fs::path folder = target.parent_path();
  if (!fs::is_directory(folder)) throw InputError(path, "there is no folder " + folder.string());
  if (::access(folder.c_str(), W_OK) != 0) throw InputError(path, "cannot write in " + folder.string());
  return target;
}

}  // namespace tunescan::engine
