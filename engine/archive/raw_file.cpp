#include "engine/archive/raw_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "engine/text/input_error.hpp"

namespace tunescan::engine {

namespace fs = std::filesystem;

namespace {

// As far as this user and this file system allow.
void copy_access(const fs::path& model, const struct stat& old, int descriptor) {
  const bool same_group =
      ::fchown(descriptor, old.st_uid, old.st_gid) == 0 || ::fchown(descriptor, -1, old.st_gid) == 0;
  constexpr const char* access_list = "system.posix_acl_access";
  constexpr std::size_t longest_attribute = 1 << 16;  // in Linux
  std::string entries(longest_attribute, ' ');
  if (const ssize_t size = ::getxattr(model.c_str(), access_list, entries.data(), entries.size()); size > 0) {
    ::fsetxattr(descriptor, access_list, entries.data(), size, 0);
  } else {
    ::fremovexattr(descriptor, access_list);  // the folder may have handed one down
  }
  // Another group gets no more than everybody had.
  const mode_t group = same_group ? S_IRWXG : (old.st_mode & S_IRWXO) << 3;
  ::fchmod(descriptor, S_IRUSR | S_IWUSR | (old.st_mode & (S_IRWXU | group | S_IRWXO)));
}

}  // namespace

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

Draft::Draft(fs::path target, fs::perms allowed)
    : target_(std::move(target)), path_(target_.string() + ".part") {
  fs::remove(path_);  // left by a run that was killed
  struct stat old {};
  const bool replaces = ::stat(target_.c_str(), &old) == 0;
  // It is never open to more people than it will be in the end.
  const mode_t mode = 0600 | (replaces ? 0 : static_cast<mode_t>(allowed) & 0666);
  const int descriptor = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (descriptor < 0) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), path_.string() + ": cannot create");
  }
  if (replaces) copy_access(target_, old, descriptor);
  ::close(descriptor);
  read_only_ = replaces && (old.st_mode & S_IWUSR) == 0;
}

Draft::~Draft() {
  std::error_code ignored;
  if (!path_.empty()) fs::remove(path_, ignored);
}

void Draft::sync() const { RawFile(path_, O_WRONLY).sync(); }

void Draft::publish() {
  sync();
  std::error_code unsupported;
  if (read_only_) fs::permissions(path_, fs::perms::owner_write, fs::perm_options::remove, unsupported);
  publish_unsynced();
}

void Draft::publish_unsynced() {
  fs::rename(path_, target_);
  path_.clear();
  RawFile(fs::absolute(target_).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) >= 0) continue;
    // A new descriptor is the lowest free one. Without /dev/null, a folder serves as well.
    if (::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) ::open("/", O_PATH);
  }
}

fs::path followed_path(const fs::path& path, std::error_code& error) {
  constexpr int most_links = 40;  // as in Linux
  fs::path target = fs::absolute(path);
  for (int links = 0; links <= most_links; ++links) {
    target = fs::weakly_canonical(target, error);  // which stops at a link that leads nowhere
    std::error_code no_link;
    const fs::path next = fs::read_symlink(target, no_link);
    if (error || no_link) return target;
    target = target.parent_path() / next;
  }
  error = std::make_error_code(std::errc::too_many_symbolic_link_levels);
  return {};
}

fs::path writable_path(const fs::path& path) {
  std::error_code error;
  const bool special = fs::is_other(path, error);
  fs::path target = followed_path(path, error);
  if (error && !special) throw InputError(path, error.message());
  if (special || !target.has_filename() || fs::is_directory(target))
    throw InputError(path, "this is not a regular file");
  const fs::path folder = target.parent_path();
  if (!fs::is_directory(folder)) throw InputError(path, "there is no folder " + folder.string());
  if (::access(folder.c_str(), W_OK) != 0) throw InputError(path, "cannot write in " + folder.string());
  return target;
}

}  // namespace tunescan::engine
