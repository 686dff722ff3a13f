// Options that several commands have.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/archive/grid.hpp"
#include "engine/cli/commands/command.hpp"
#include "engine/scan/resources.hpp"

namespace tunescan::engine {

Option config_option(std::string& path);
Option set_option(std::vector<std::string>& overrides);
Option archive_option(std::string& path);
Option where_option(std::vector<std::string>& where);
Option simd_option(std::string& target);
Option force_option(bool& force);

// The items of lists such as "a,b". Commas within brackets belong to a function's arguments.
std::vector<std::string> split_at_commas(const std::vector<std::string>& lists);

// What `run` and `check` are told about the study and where it runs.
class StudyOptions {
 public:
  std::vector<Option> options();
  // Its `output` is the file that this run writes.
  Study study() const;
  Shard shard() const;
  // 0 if not given.
  int threads() const;
  bool names_shard() const { return !shard_.empty(); }
  const std::string& config() const { return config_; }
  // All but the threads, as given.
  std::vector<std::string> words() const;

 private:
  std::string config_;
  std::vector<std::string> overrides_;
  std::string output_;
  std::string shard_;
  std::string threads_;
};

}  // namespace tunescan::engine
