// Files for tests of archives and scans.
#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "engine/config/study.hpp"

namespace tunescan::test {

// A folder that lasts as long as this object.
class Scratch {
 public:
  Scratch() : path_(std::filesystem::temp_directory_path() / "tunescan-XXXXXX") {
    REQUIRE(mkdtemp(path_.data()) != nullptr);
  }
  Scratch(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path() / name; }
  std::filesystem::path write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((path() / name).parent_path());
    std::ofstream(path() / name) << text;
    return path() / name;
  }

 private:
  std::string path_;
};

// A pendulum of strength k. `scan` has the lines of [scan], and may go on with further tables.
inline engine::Study pendulum_study(const std::string& scan) {
  return engine::restore_study(
      "pendulum.toml", "[system]\nvariables = ['q', 'p']\nhamiltonian = 'p^2/2 - k*cos(q)'\n[scan]\n" + scan);
}

}  // namespace tunescan::test
