#include "engine/archive/grid.hpp"

#include <algorithm>

namespace tunescan::engine {

std::vector<const Axis*> grid_axes(const Study& study) {
  std::vector<const Axis*> axes;
  axes.reserve(study.parameters.size() + 1);
  for (const Axis& axis : study.parameters) axes.push_back(&axis);
  if (study.time) axes.push_back(&*study.time);
  return axes;
}

std::vector<std::uint64_t> grid_position(const Study& study, std::uint64_t case_number) {
  const std::vector<const Axis*> axes = grid_axes(study);
  std::vector<std::uint64_t> position(axes.size());
  for (std::size_t i = axes.size(); i-- > 0;) {
    position[i] = case_number % axes[i]->size;
    case_number /= axes[i]->size;
  }
  return position;
}

std::uint64_t grid_size(const Study& study) {
  std::uint64_t size = 1;
  for (const Axis* axis : grid_axes(study)) size *= axis->size;
  return size;
}

Share::Share(std::uint64_t points, std::uint64_t times, Shard shard) : shard_(shard) {
  const std::uint64_t index = shard.index;
  const std::uint64_t count = shard.count;
  // Long blocks merge quickly, and 32 rounds are enough to even out the work.
  block_ = times * (shard.whole() ? points : std::clamp<std::uint64_t>(points / (32 * count), 1, 256));
  dealt_ = points * times / block_ / count * block_;
  const std::uint64_t rest = points * times - dealt_ * count;
  rest_first_ = dealt_ * count + index * (rest / count) + std::min(index, rest % count);
  rest_size_ = rest / count + (index < rest % count ? 1 : 0);
}

Share::Share(const Study& study, Shard shard)
    : Share(grid_size(study) / time_count(study), time_count(study), shard) {}

std::uint64_t Share::case_number(std::uint64_t slot) const {
  if (slot >= dealt_) return rest_first_ + (slot - dealt_);
  return (slot / block_ * shard_.count + shard_.index) * block_ + slot % block_;
}

std::uint64_t Share::run_length(std::uint64_t slot) const {
  return slot >= dealt_ ? size() - slot : block_ - slot % block_;
}

}  // namespace tunescan::engine
