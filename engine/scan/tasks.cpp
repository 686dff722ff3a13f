#include "engine/scan/tasks.hpp"

#include <algorithm>

namespace tunescan::engine {

RowCutter::RowCutter(const Study& study, Shard shard, const Plan& plan)
    : study_(study), share_(study, shard), times_per_row_(plan.times_per_row) {}

std::uint64_t RowCutter::rest_of_row(std::uint64_t slot) const {
  const std::uint64_t times = time_count(study_);
  const std::uint64_t time = share_.case_number(slot) % times;
  return std::min({times_per_row_ - time % times_per_row_, times - time, share_.run_length(slot)});
}

std::vector<Row> RowCutter::rows(Task task) const {
  std::vector<Row> rows;
  const std::uint64_t end = task.first + task.count;
  for (std::uint64_t slot = task.first; slot < end; slot += rows.back().times.size()) {
    const std::vector<std::uint64_t> position = grid_position(study_, share_.case_number(slot));
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < study_.parameters.size(); ++i) {
      row.parameters.push_back(study_.parameters[i][position[i]]);
    }
    row.times.resize(std::min(rest_of_row(slot), end - slot), 1);
    if (!study_.time) continue;
    for (std::size_t i = 0; i < row.times.size(); ++i) row.times[i] = (*study_.time)[position.back() + i];
  }
  return rows;
}

TaskList::TaskList(const Archive& archive, const Plan& plan, std::uint64_t pending_cases, int threads)
    : archive_(archive),
      slots_(archive.slots()),
      plan_(plan),
      cutter_(archive.study(), archive.shard(), plan),
      threads_(threads),
      cases_left_(pending_cases) {}

// Slots are asked for in ascending order, and before anything is written to them.
bool TaskList::pending(std::uint64_t slot) {
  if (slot >= window_first_ + window_.size()) {
    window_first_ = slot;
    window_ = archive_.pending(slot, std::min<std::uint64_t>(1 << 16, slots_ - slot));
  }
  return window_[slot - window_first_];
}

std::optional<Task> TaskList::next() {
  const std::lock_guard lock(mutex_);
  while (slot_ < slots_ && !pending(slot_)) ++slot_;
  if (slot_ == slots_) return {};

  const std::uint64_t batches = cases_left_ / (plan_.times_per_row * plan_.lanes()) / (2 * threads_);
  const std::uint64_t rows = std::clamp(batches * plan_.lanes(), plan_.lanes(), plan_.rows_per_task);
  std::uint64_t end = slot_;
  for (std::uint64_t row = 0; row < rows && end < slots_; ++row) end += cutter_.rest_of_row(end);
  const std::uint64_t first = slot_;
  while (slot_ < end && pending(slot_)) ++slot_;
  cases_left_ -= slot_ - first;
  return Task{first, slot_ - first};
}

}  // namespace tunescan::engine
