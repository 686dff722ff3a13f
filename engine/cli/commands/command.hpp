// A subcommand. To add one, write its file, declare its factory below, and list that in main.cpp.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "engine/cli/console.hpp"

namespace tunescan::engine {

enum class Exit { done = 0, failure = 1, bad_input = 2, resumable = 75 };

struct Option {
  std::string names;        // "-o,--output", or "CONFIG" for a positional argument
  std::string placeholder;  // stands for the value in the help
  std::string help;
  // A bool is a flag, and a vector may be repeated. A target keeps its value if the option is not given.
  std::variant<bool*, int*, double*, std::string*, std::vector<std::string>*> target;
  bool optional = false;  // for a positional argument; named options always are
};

struct Usage {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::vector<std::string> examples;  // whole command lines
};

class Command {
 public:
  virtual ~Command() = default;
  // The options point at members, which are set before run().
  virtual Usage usage() = 0;
  // Results go to std::cout. An InputError ends in Exit::bad_input, and any other exception in Exit::failure.
  virtual Exit run(Console& console) = 0;
};

std::unique_ptr<Command> run_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> explain_command();
std::unique_ptr<Command> show_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> export_command();
std::unique_ptr<Command> track_command();
std::unique_ptr<Command> example_command();

}  // namespace tunescan::engine
