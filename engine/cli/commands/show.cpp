// tunescan show: what an archive holds.
#include <fmt/format.h>

#include <iostream>

#include "engine/cli/formats/case_text.hpp"
#include "engine/cli/formats/json.hpp"
#include "engine/cli/formats/overview.hpp"
#include "engine/cli/options.hpp"

namespace tunescan::engine {
namespace {

void print_overview(const Archive& archive) {
  TextTable table;
  add_archive(table, archive.path());
  table.push_back(
      {"Made by", fmt::format("tunescan {}, commit {}, SIMD target {}", archive.provenance().version,
                              archive.provenance().commit, simd_names(archive.simd_bits()))});
  add_grid(table, archive.study(), archive.shard());
  add_summary(table, summarise(archive), archive.study().problem);
  add_jump(table, archive);
  print_table(std::cout, table);
}

class ShowCommand : public Command {
 public:
  Usage usage() override {
    return {"show",
            "Print the summary of an archive, or some of its cases",
            {archive_option(archive_),
             where_option(where_),
             {"--quantity", "NAME", "Also print this dataset, such as map", &quantities_},
             {"--json", "", "Print JSON, with every digit that is stored", &json_},
             {"--config", "", "Print the config that made the archive", &config_}},
            {"tunescan show governor.h5", "tunescan show governor.h5 --where k=2,time=1,order=21",
             "tunescan show governor.h5 --where time=1,order=3",
             "tunescan show governor.h5 --where k=2,time=1,order=3 --quantity map"}};
  }

  Exit run(Console& /*console*/) override {
    const Archive archive(archive_);
    const Selection selection(archive.study(), where_);
    for (const std::string& quantity : quantities_) require_quantity(archive, quantity);
    const bool overview = where_.empty() && quantities_.empty();
    const bool one_point = selection.points() == 1 && archive.shard().whole();
    if (config_) {
      std::cout << archive.study().text;
    } else if (json_) {
      write_json(std::cout, archive, overview && !one_point ? nullptr : &selection, quantities_);
    } else if (one_point || !quantities_.empty()) {
      if (overview) print_overview(archive);
      for (std::uint64_t index = 0; index < selection.size() && std::cout; ++index) {
        if (overview || index > 0) std::cout << '\n';
        print_case(std::cout, archive, selection[index], quantities_);
      }
    } else if (overview) {
      print_overview(archive);
    } else {
      print_case_list(std::cout, archive, selection);
    }
    return Exit::done;
  }

 private:
  std::string archive_;
  std::vector<std::string> where_;
  std::vector<std::string> quantities_;
  bool json_ = false;
  bool config_ = false;
};

}  // namespace

std::unique_ptr<Command> show_command() { return std::make_unique<ShowCommand>(); }

}  // namespace tunescan::engine
