// tunescan check: what a run would take.
#include <fmt/format.h>

#include <iostream>

#include "engine/archive/layout.hpp"
#include "engine/cli/formats/overview.hpp"
#include "engine/cli/options.hpp"
#include "engine/scan/plan.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/wording.hpp"

namespace tunescan::engine {
namespace {

class CheckCommand : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options = study_.options();
    options.push_back(
        {"--elsewhere", "", "Do not hold the study to this machine's memory and disk", &elsewhere_});
    return {"check",
            "Validate a config, and print its case count, memory and archive size",
            options,
            {"tunescan check governor.toml",
             "tunescan check governor.toml --shard 0/100 --threads 64 --elsewhere"}};
  }

  Exit run(Console& console) override {
    const Study study = study_.study();
    for (const std::string& warning : study.warnings) console.warn(warning);
    const Shard shard = study_.shard();
    const int threads = study_.threads() > 0 ? study_.threads() : cpu_allowance();
    constexpr double any_machine = 1e14;
    const double memory = elsewhere_ ? any_machine : memory_allowance();
    const Plan plan = make_plan(study, shard, {threads, memory});
    if (const auto doubt = doubt_about_memory(plan, memory)) console.warn(*doubt);
    const double bytes = archive_bytes(study, make_catalogs(study.problem), shard);

    TextTable table{{"Archive", study.output}};
    add_grid(table, study, shard);
    table.push_back({"Cases", fmt::to_string(Share(study, shard).size() * study.problem.orders.size())});
    table.push_back(
        {"Memory", fmt::format("{} on {}", in_bytes(plan.memory(threads)), counted(threads, "thread"))});
    if (const double easy = plan.fixed_bytes + plan.tasks_at_once(threads) * plan.easy_task_bytes;
        2 * easy < plan.memory(threads))
      table.push_back(
          {"", fmt::format("{} if all cases are symplectic and meet no resonance", in_bytes(easy))});
    table.push_back({"Archive size", in_bytes(bytes) + (study.compress ? " before compression" : "")});
    print_table(std::cout, table);
    // An archive that is there already has its space.
    if (!elsewhere_ && !std::filesystem::exists(study.output)) require_disk_space(study, shard, study.output);
    return Exit::done;
  }

 private:
  StudyOptions study_;
  bool elsewhere_ = false;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace tunescan::engine
