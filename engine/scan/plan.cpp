#include "engine/scan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/archive/layout.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/wording.hpp"
#include "engine/solver/memory.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

constexpr double program_bytes = 30e6;
// The study and its archive each hold a file's text, and what is parsed from it takes several times as much.
constexpr double bytes_per_input_byte = 12;
// The files of a scan over maps are held once, and parsed one at a time.
constexpr double bytes_per_scanned_byte = 1.5;
constexpr double largest_batch_call = 1.5e9;
constexpr double task_result_bytes = 16e6;  // aimed at; a task is never less than one case a lane
constexpr double batches_per_task = 4;      // enough to fill the lanes with cases that are redone
constexpr double addressable_bytes = 1e17;  // sizes beyond this may overflow an integer

std::uint64_t divided_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

std::uint64_t within(double value, double low, double high) {
  return static_cast<std::uint64_t>(std::max(low, std::min(value, high)));
}

Layout choose_layout(const Problem& problem, const Model& model, std::uint64_t grid_cases) {
  const bool single =
      is_few(grid_cases) || memory_need(problem, model, Layout::batch, 1).per_call > largest_batch_call;
  return single ? Layout::single : Layout::batch;
}

// Results hold integers as doubles too.
double result_bytes(const Problem& problem) {
  double values = 0;
  for (const Catalog& catalog : make_catalogs(problem)) {
    for (const Quantity& quantity : catalog.quantities) values += static_cast<double>(quantity.size);
  }
  return values * sizeof(double);
}

double input_bytes(const Study& study) {
  const auto texts = static_cast<double>(study.text.size() + study.map_text.size());
  const double files = study.inputs.bytes();
  if (!study.problem.system.scanned_maps) return bytes_per_input_byte * (texts + files);
  const double typical_file =
      files / static_cast<double>(std::max<std::size_t>(1, study.inputs.names().size()));
  return bytes_per_input_byte * (texts + typical_file) + bytes_per_scanned_byte * files;
}

void count_memory(Plan& plan, const Problem& problem, const Model& model, double inputs, double case_bytes) {
  const MemoryNeed need = memory_need(problem, model, plan.layout, plan.times_per_row);
  const double results = case_bytes * plan.times_per_row * plan.rows_per_task;
  plan.queue_bytes = case_bytes > 0 ? std::max(results, 2 * task_result_bytes) : 0;
  plan.fixed_bytes = program_bytes + inputs + need.shared + plan.queue_bytes + results;
  plan.task_bytes = need.per_call + results;
  plan.easy_task_bytes = need.per_easy_call + results;
}

// If nothing fits, this is the smallest plan, and its least_memory() says so.
Plan best_plan(const Problem& problem, const Model& model, const Study& study, Shard shard,
               Allowance allowance) {
  Plan plan{choose_layout(problem, model, grid_size(study))};
  const double inputs = input_bytes(study);
  count_memory(plan, problem, model, inputs, 0);
  if (!(plan.least_memory() <= std::min(allowance.memory, addressable_bytes))) return plan;

  const double case_bytes = result_bytes(problem);
  const double lanes = plan.lanes();
  const std::uint64_t times = time_count(study);
  const std::uint64_t points = std::max<std::uint64_t>(1, Share(study, shard).size() / times);
  // The times of a row share work, so they are parted only to bound a task, or to fill lanes and threads.
  const std::uint64_t rows_wanted = plan.layout == Layout::batch ? plan.lanes() * allowance.threads : 1;
  const std::uint64_t longest_row = within(task_result_bytes / (lanes * case_bytes), 1, 256);
  plan.times_per_row = divided_up(times, std::max(divided_up(times, longest_row), rows_wanted / points));
  if (plan.layout == Layout::batch) {
    plan.rows_per_task = plan.lanes() * within(task_result_bytes / (lanes * case_bytes * plan.times_per_row),
                                               1, batches_per_task);
  }
  count_memory(plan, problem, model, inputs, case_bytes);
  while (plan.memory(1) > allowance.memory && plan.times_per_row * plan.rows_per_task > plan.lanes()) {
    plan.rows_per_task = plan.lanes();
    plan.times_per_row = divided_up(plan.times_per_row, 2);
    count_memory(plan, problem, model, inputs, case_bytes);
  }
  plan.task_limit = static_cast<int>(within((allowance.memory - plan.fixed_bytes) / plan.task_bytes, 1, 1e6));
  return plan;
}

// The highest order to which the study's orders can be lowered so that `fits` holds.
template <class Fits>
std::optional<int> highest_order(Problem problem, Fits fits) {
  const std::vector<int> orders = problem.orders;
  int fitting = 0;
  for (int too_high = orders.back(); too_high - fitting > 1;) {
    const int top = (fitting + too_high) / 2;
    problem.orders.assign(orders.begin(), std::lower_bound(orders.begin(), orders.end(), top));
    problem.orders.push_back(top);
    (fits(problem) ? fitting : too_high) = top;
  }
  return fitting > 0 ? std::optional(fitting) : std::nullopt;
}

}  // namespace

Plan make_plan(const Study& study, Shard shard, Allowance allowance) {
  const double memory = std::min(allowance.memory, addressable_bytes);
  const Problem& problem = study.problem;
  const Model model = make_model(problem.system);
  const Plan plan = best_plan(problem, model, study, shard, allowance);
  if (plan.least_memory() <= memory) return plan;
  const std::optional<int> order = highest_order(problem, [&](const Problem& lower) {
    return best_plan(lower, model, study, shard, allowance).least_memory() <= memory;
  });
  throw InputError(
      study.order_place,
      fmt::format("order {} in {} variables needs at least {} of memory, and {} is available; {}",
                  problem.orders.back(), problem.system.series_variables(), in_bytes(plan.least_memory()),
                  in_bytes(memory),
                  order ? fmt::format("order {} would fit", *order) : "no order would fit"));
}

std::optional<std::string> doubt_about_memory(const Plan& plan, double allowance) {
  if (plan.memory(1) <= allowance) return std::nullopt;
  return fmt::format(
      "the study needs {} of memory, but up to {} for a case that is not symplectic or meets a resonance, "
      "and {} "
      "is available",
      in_bytes(plan.least_memory()), in_bytes(plan.memory(1)), in_bytes(allowance));
}

void require_disk_space(const Study& study, Shard shard, const std::filesystem::path& archive) {
  const std::vector<Catalog> catalogs = make_catalogs(study.problem);
  const double needed = archive_bytes(study, catalogs, shard);
  const double room = disk_allowance(archive);
  if (needed <= room) return;
  // The axes shrink with the grid, so this errs on the safe side.
  const double share = (room - metadata_bytes(study, catalogs)) / (needed - metadata_bytes(study, catalogs));
  const double slots = Share(study, shard).size();
  const double orders = catalogs.size();
  throw InputError(
      study.scan_place,
      fmt::format("{:.0f} cases need {} for {}, and there is room for {}; {:.0f} cases would fit, "
                  "or more with fewer datasets in output.store",
                  slots * orders, in_bytes(needed), archive.string(), in_bytes(room),
                  std::max(0.0, std::floor(share * slots)) * orders));
}

}  // namespace tunescan::engine
