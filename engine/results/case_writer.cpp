#include "engine/results/case_writer.hpp"

#include <algorithm>

namespace tunescan::engine {

void Column::put(da::LaneMask lanes, const da::Map& map) const {
  const std::size_t count = size_ / map.size();
  for (const int lane : each_lane(lanes)) {
    for (std::size_t c = 0; c < map.size(); ++c) {
      const da::Algebra& algebra = map[c].algebra();
      const std::size_t first = std::min(map[c].first(), count);
      const std::size_t end = std::min(map[c].end(), count);
      const double* words = map[c].data() + lane;
      const std::ptrdiff_t low = low_ == nullptr ? 0 : algebra.low_offset();
      const std::size_t stride = algebra.lanes();
      for (std::size_t i = 0; i < count; ++i) {
        const bool held = i >= first && i < end;
        put(lane, c * count + i,
            held ? DoubleDouble(words[i * stride], low == 0 ? 0 : words[i * stride + low]) : DoubleDouble());
      }
    }
  }
}

// The low words of a quantity come right after it.
Column CaseWriter::operator[](std::string_view name) const {
  const std::vector<Quantity>& all = catalog.quantities;
  const std::size_t i = std::ranges::find(all, name, &Quantity::name) - all.begin();
  if (i == all.size()) return {};
  const bool has_low = i + 1 < all.size() && all[i + 1].name.ends_with("_low");
  return {values[i].data(), has_low ? values[i + 1].data() : nullptr, all[i].size, cases};
}

Results blank_results(const std::vector<Catalog>& catalogs, std::size_t cases) {
  Results results{cases};
  for (const Catalog& catalog : catalogs) {
    auto& values = results.values.emplace_back();
    for (const Quantity& quantity : catalog.quantities) {
      values.emplace_back(cases * quantity.size, quantity.integer ? 0 : da::not_a_number);
    }
  }
  return results;
}

std::vector<int> each_lane(da::LaneMask lanes) {
  std::vector<int> list;
  list.reserve(lanes.count());
  for (int lane = 0; lane < da::batch_lanes; ++lane) {
    if (lanes[lane]) list.push_back(lane);
  }
  return list;
}

}  // namespace tunescan::engine
