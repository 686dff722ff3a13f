#include "engine/cli/output.hpp"

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

#include "engine/archive/raw_file.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {

void write_output(const std::string& path, bool replace, const std::function<void(std::ostream&)>& write) {
  if (path.empty() || path == "-") return write(std::cout);
  const std::filesystem::path target = writable_path(path);
  if (!replace && std::filesystem::exists(target))
    throw InputError(path, "the file exists; --force replaces it");
  Draft draft(target);
  std::ofstream file(draft.path(), std::ios::binary);
  write(file);
  file.close();
  if (!file) throw std::system_error(errno, std::generic_category(), path + ": cannot write");
  draft.publish();
}

}  // namespace tunescan::engine
