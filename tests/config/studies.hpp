// Configs for the tests, in a folder that is removed afterwards.
#pragma once

#include <cstdlib>
#include <fstream>

#include "engine/config/study.hpp"
#include "tests/support/inputs.hpp"

namespace tunescan::test {

inline const std::string governor_config = R"toml([system]
variables = ["q", "p"]
hamiltonian = "p^2/2 + 1 - cos(q) - k*sin(q)^2/2"
fixed_point = ["acos(1/k)", 0]

[scan]
k = 2
order = 3
time = 1
)toml";

inline std::string governor_with(std::string_view from, std::string_view to) {
  return replaced(governor_config, from, to);
}

inline engine::Study study_of(const std::string& config, const std::string& map = {}) {
  return engine::restore_study("study.toml", config, map);
}

inline void check_refused(const std::string& config, int line, std::string_view cause,
                          const std::string& map = {}) {
  check_message(refusal([&] { study_of(config, map); }), "study.toml:" + std::to_string(line), cause);
}

class StudyFolder {
 public:
  StudyFolder() { REQUIRE(mkdtemp(path_.data()) != nullptr); }
  StudyFolder(const StudyFolder&) = delete;
  ~StudyFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string write(const std::string& name, const std::string& bytes) const {
    std::string path = path_ + "/" + name;
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "tunescan-XXXXXX";
};

}  // namespace tunescan::test
