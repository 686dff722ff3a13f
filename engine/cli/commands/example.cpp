// tunescan example: the studies in configs/, built into the program.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>

#include "engine/cli/commands/command.hpp"
#include "engine/cli/formats/text_table.hpp"
#include "engine/cli/output.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;
using Files = std::map<fs::path, std::string_view>;

Files built_in_files() {
  using namespace std::string_view_literals;
  return {
#include "examples.inc"
  };
}

// The first sentence of the opening comment.
std::string title_of(std::string_view config) {
  std::string title;
  while (config.starts_with("# ") && !title.ends_with('.')) {
    const std::string_view line = config.substr(0, config.find('\n'));
    title += line.substr(title.empty() ? 2 : 1);
    config.remove_prefix(std::min(config.size(), line.size() + 1));
  }
  for (std::size_t stop = title.find(". "); stop != std::string::npos; stop = title.find(". ", stop + 1)) {
    if (stop > 1 && title[stop - 2] != ' ')
      return title.substr(0, stop + 1);  // or else it follows an initial
  }
  return title;
}

// A config may name a map file, which has to lie beside it.
void write_companion(const fs::path& name, std::string_view bytes, Console& console) {
  if (fs::exists(name)) {
    std::ifstream file(name, std::ios::binary);
    if (std::string(std::istreambuf_iterator<char>(file), {}) != bytes) {
      console.warn("the config reads " + name.string() +
                   ", which exists with other contents and was left alone");
    }
    return;
  }
  if (name.has_parent_path()) fs::create_directories(name.parent_path());
  write_output(name, false, [&](std::ostream& out) { out << bytes; });
  console.inform("wrote " + name.string() + ", which the config reads; keep the two together");
}

class ExampleCommand : public Command {
 public:
  Usage usage() override {
    return {"example",
            "Print a commented config, or list the examples",
            {{"NAME", "", "The example; a map file that it needs is written to the current folder", &name_,
              true}},
            {"tunescan example", "tunescan example governor > governor.toml"}};
  }

  Exit run(Console& console) override {
    const Files files = built_in_files();
    std::vector<std::string> names;
    TextTable list;
    for (const auto& [path, text] : files) {
      if (path.extension() != ".toml") continue;
      if (name_ == path || name_ == path.stem()) return print(text, files, console);
      names.push_back(path.stem());
      list.push_back({path.stem(), title_of(text)});
    }
    if (!name_.empty()) throw InputError("there is no example '" + name_ + "'" + suggestion(name_, names));
    print_table(std::cout, list);
    return Exit::done;
  }

 private:
  static Exit print(std::string_view config, const Files& files, Console& console) {
    std::cout << config << std::flush;
    for (const auto& [path, bytes] : files) {
      if (config.find('"' + path.string() + '"') != std::string::npos) write_companion(path, bytes, console);
    }
    return Exit::done;
  }

  std::string name_;
};

}  // namespace

std::unique_ptr<Command> example_command() { return std::make_unique<ExampleCommand>(); }

}  // namespace tunescan::engine
