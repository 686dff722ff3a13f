#include "engine/cli/output.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

#include "engine/archive/raw_file.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

// A pipe, a terminal or an open descriptor. To replace it would cut off whoever holds its other end.
bool names_stream(const std::string& path) {
  std::error_code absent;
  const std::filesystem::file_status status = std::filesystem::status(path, absent);
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  return is_fifo(status) || is_character_file(status) || path == "/dev/stderr" ||
         std::filesystem::equivalent(folder, "/proc/self/fd", absent);
}

void append_to(const std::filesystem::path& path, const std::string& shown,
               const std::function<void(std::ostream&)>& write) {
  std::ofstream file(path, std::ios::binary | std::ios::app);
  if (file) {
    write(file);
    file.close();
  }
  const int cause = errno;
  if (!file) throw std::system_error(cause, std::generic_category(), shown + ": cannot write");
}

}  // namespace

bool is_standard_output(const std::string& path) {
  struct stat named {};
  struct stat output {};
  return path.empty() || path == "-" ||
         (::stat(path.c_str(), &named) == 0 && ::fstat(STDOUT_FILENO, &output) == 0 &&
          named.st_dev == output.st_dev && named.st_ino == output.st_ino);
}

void write_output(const std::string& path, bool replace, const std::function<void(std::ostream&)>& write) {
  if (is_standard_output(path)) return write(std::cout);
  if (names_stream(path)) return append_to(path, path, write);
  const std::filesystem::path target = writable_path(path);
  if (!replace && std::filesystem::exists(target))
    throw InputError(path, "the file exists; --force replaces it");
  Draft draft(target);
  append_to(draft.path(), path, write);
  draft.publish();
}

}  // namespace tunescan::engine
