// Reads the command line, and runs one command.
#include <fcntl.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <tuple>

#include "engine/archive/provenance.hpp"
#include "engine/archive/raw_file.hpp"
#include "engine/cli/commands/command.hpp"
#include "engine/cli/guarded.hpp"
#include "engine/cli/options.hpp"
#include "engine/scan/mpi/launch.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"

namespace tunescan::engine {
namespace {

auto make_commands() {
  return std::array{
      run_command(),   check_command(),  explain_command(), show_command(),
      merge_command(), export_command(), track_command(),   example_command(),
  };
}

constexpr const char* footer = R"(Examples:
  tunescan example governor > governor.toml
  tunescan run governor.toml
  tunescan show governor.h5 --where k=2,time=1,order=21
  tunescan run --help

Exit status: 0 done, 1 failure or no case gave a result, 2 bad config or usage,
75 interrupted and resumable.)";

std::string version_text() {
  const da::SimdTarget strongest = da::available_simd_targets().back();
  const Provenance build = this_build(forced_simd("").value_or(strongest));
  return "tunescan " + build.version + "\ncommit: " + build.commit +
         "\nSIMD target: " + std::string(name(build.simd_target)) +
         " (available: " + simd_names(2 * simd_bit(strongest) - 1) +
         ")\nMPI: " + (built_with_mpi() ? "yes" : "no") +
         "\narchive format: " + std::to_string(format_version);
}

void declare(CLI::App& app, const Option& option) {
  std::visit(
      [&]<class Value>(Value* target) {
        if constexpr (std::is_same_v<Value, bool>) {
          app.add_flag(option.names, *target, option.help);
        } else {
          CLI::Option* added =
              app.add_option(option.names, *target, option.help)->type_name(option.placeholder);
          if (option.names.starts_with('-')) {
            added->allow_extra_args(false);  // or a repeatable option would swallow a positional argument
          } else {
            added->required(!option.optional);
          }
        }
      },
      option.target);
}

Exit dispatch(int argc, char** argv, Console& console) {
  CLI::App app("Scans of differential algebra maps, normal forms and amplitude-dependent tunes.", "tunescan");
  app.set_version_flag("--version", version_text, "Print the version, commit and SIMD target");
  app.require_subcommand(0, 1);
  const auto commands = make_commands();
  std::vector<std::string> names;
  for (const auto& command : commands) {
    const Usage usage = command->usage();
    CLI::App& parser = *app.add_subcommand(usage.name, usage.summary);
    for (const Option& option : usage.options) declare(parser, option);
    std::string examples = "Examples:";
    for (const std::string& example : usage.examples) examples += "\n  " + example;
    parser.footer(examples);
    names.push_back(usage.name);
  }
  app.footer(footer);
  if (argc > 1 && argv[1][0] != '-' && std::find(names.begin(), names.end(), argv[1]) == names.end()) {
    throw InputError("unknown command '" + std::string(argv[1]) + "'" + suggestion(argv[1], names));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see --help");
  }
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (app.got_subcommand(names[i])) return commands[i]->run(console);
  }
  std::cerr << app.help();
  return Exit::bad_input;
}

Exit start(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then gives an error that we can report
  const bool output_closed = fcntl(STDOUT_FILENO, F_GETFD) < 0;
  occupy_standard_descriptors();
  // These two print only a summary of their result, which nobody who closed the output will miss.
  const std::string_view command = argc > 1 ? argv[1] : "";
  if (output_closed && (command == "run" || command == "merge"))
    std::ignore = std::freopen("/dev/null", "w", stdout);
  Console console;
  return guarded(console, [&] { return dispatch(argc, argv, console); });
}

}  // namespace
}  // namespace tunescan::engine

int main(int argc, char** argv) { return static_cast<int>(tunescan::engine::start(argc, argv)); }
