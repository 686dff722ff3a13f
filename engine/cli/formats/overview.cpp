#include "engine/cli/formats/overview.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "engine/cli/reasons/reason.hpp"
#include "engine/config/system_settings.hpp"
#include "engine/scan/jumps.hpp"
#include "engine/scan/wording.hpp"

namespace tunescan::engine {
namespace {

std::string values_of(const Axis& axis) {
  constexpr std::uint64_t longest_list = 8;
  if (axis.size > longest_list) {
    return fmt::format("{} values from {:.10g} to {:.10g}", axis.size, axis[0].hi, axis[axis.size - 1].hi);
  }
  std::vector<double> values;
  for (std::uint64_t i = 0; i < axis.size; ++i) values.push_back(axis[i].hi);
  return fmt::format("{:.10g}", fmt::join(values, ", "));
}

void add_resonances(TextTable& table, const Summary& summary) {
  constexpr std::size_t most_named = 12;
  std::size_t named = 0;
  for (const auto& [resonance, cases] : summary.resonances) {
    if (named == most_named) {
      table.push_back(
          {"", fmt::format("and {} more; show --json lists all", summary.resonances.size() - named)});
      return;
    }
    table.push_back({named++ == 0 ? "Resonances" : "", name(resonance) + " in " + counted(cases, "case")});
  }
}

}  // namespace

void add_archive(TextTable& table, const std::filesystem::path& path) {
  table.push_back(
      {"Archive", fmt::format("{} ({})", path.string(), in_bytes(std::filesystem::file_size(path)))});
}

void add_grid(TextTable& table, const Study& study, Shard shard) {
  table.push_back({"Grid"});
  for (const Axis* axis : grid_axes(study)) table.push_back({"  " + axis->name, values_of(*axis)});
  table.push_back({"  order", fmt::to_string(fmt::join(study.problem.orders, ", "))});
  if (!shard.whole()) table.push_back({"Shard", fmt::format("{}/{}", shard.index, shard.count)});
}

void add_meaning_of_radius(TextTable& table, const std::string& heading, const std::string& subject) {
  table.push_back({heading, subject + " not symplectic, so r^2 is not 2J."});
  table.push_back(
      {"", "To first order, pi r^2 is a mode's area, summed over the pairs of system.variables."});
  table.push_back({"", "Shifts of the tunes with r thus depend on the choice and order of the variables."});
}

void add_jump(TextTable& table, const Archive& archive) {
  const std::optional<Jump> jump = find_jump(archive);
  if (!jump) return;
  table.push_back({"Note", "the fixed point jumps " + describe(archive.study(), *jump) + ":"});
  table.push_back({"", "Newton's method has left for another one, so check system.fixed_point"});
}

void add_summary(TextTable& table, const Summary& summary, const Problem& problem) {
  table.push_back({"Cases", fmt::to_string(summary.cases)});
  for (std::size_t status = 0; status < status_names.size(); ++status) {
    if (summary.by_status[status] == 0) continue;
    table.push_back({fmt::format("  {}", status_names[status]), fmt::to_string(summary.by_status[status])});
  }
  add_resonances(table, summary);
  if (problem.precision == Precision::automatic) {
    table.push_back({"Precision", counted(summary.double_double, "case") + " redone in double-double"});
  }
  if (summary.symplectic_defect && problem.system.is_tabulated()) {
    table.push_back({"Map file", fmt::format("symplectic defect {:.1e}", *summary.symplectic_defect)});
  }
  if (summary.not_canonical > 0) {
    add_meaning_of_radius(
        table, "Amplitude",
        fmt::format("With a symplectic_defect of up to {:.1e}, {} {}", summary.symplectic_defect.value_or(0),
                    counted(summary.not_canonical, "case"), summary.not_canonical == 1 ? "is" : "are"));
  }
  if (summary.count(Status::inaccurate) > 0) {
    table.push_back({"Note", fmt::format("inaccurate cases miss normal_form.tolerance = {}; their values and "
                                         "tune_error are stored",
                                         problem.tolerance)});
  }
  if (summary.count(Status::not_finite) > 0) {
    for (const std::string& advice : advice_on_singularities(problem.system))
      table.push_back({"Note", advice});
  }
  if (summary.count(Status::pending) > 0)
    table.push_back({"Note", "tunescan run --resume computes pending cases"});
}

Exit report_outcome(const std::filesystem::path& archive, const Study& study, Shard shard,
                    const Summary& summary, Console& console) {
  TextTable table;
  add_archive(table, archive);
  add_grid(table, study, shard);
  add_summary(table, summary, study.problem);
  // Opening an archive reads its inputs again, which takes a while for a large lattice.
  if (shard.whole() && grid_size(study) > time_count(study)) add_jump(table, Archive(archive));
  print_table(std::cout, table);
  // A shard may well lie in a region without results, and its job must succeed for the merge to run.
  if (summary.with_result > 0 || !shard.whole() || summary.count(Status::pending) > 0) return Exit::done;
  const Case first{0, study.problem.orders.back()};
  console.error(fmt::format("no case gave a result. At {}: {}", describe(study, first),
                            fmt::join(reason_for(Archive(archive), first), " ")));
  return Exit::failure;
}

}  // namespace tunescan::engine
