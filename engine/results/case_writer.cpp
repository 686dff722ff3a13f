#include "engine/results/case_writer.hpp"

#include <algorithm>

namespace tunescan::engine {

void DatasetWriter::put(da::LaneMask lanes, const da::Map& map) const {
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

DatasetWriter CaseWriter::operator[](Dataset dataset) const {
  const std::optional<std::size_t> place = catalog.place_of(dataset);
  if (!place) return {};
  const std::vector<Quantity>& all = catalog.quantities;
  const std::size_t i = *place;
  const bool has_low = i + 1 < all.size() && all[i + 1].low_words;
  return {values[i].data(), has_low ? values[i + 1].data() : nullptr, all[i].size, cases};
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
