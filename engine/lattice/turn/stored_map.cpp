#include "engine/lattice/turn/stored_map.hpp"

#include <algorithm>

namespace tunescan::engine::lattice {

StoredMap scaled_identity(const da::Algebra& algebra, int moving, int components, double factor) {
  const std::size_t size = algebra.shape().size() * (algebra.double_double() ? 2 : 1);
  StoredMap map{algebra.order(), components, std::vector<double>(components * size, 0 * factor)};
  for (int c = 0; c < moving; ++c) map.words[c * size + 1 + c] = factor;
  return map;
}

StoredMap with_higher_orders(const StoredMap& wide, const StoredMap& narrow) {
  StoredMap map{narrow.order, narrow.components, std::vector<double>(2 * narrow.words.size())};
  for (int c = 0; c < map.components; ++c) {
    const std::size_t size = narrow.words.size() / map.components;
    const std::size_t known = wide.words.size() / (2 * map.components);
    for (std::size_t i = 0; i < size; ++i)
      map.set(c, i, size, i < known ? wide.at<da::DoubleDouble>(c, i, known) : narrow.at<double>(c, i, size));
  }
  return map;
}

da::Map side_by_side(std::span<const StoredMap* const> maps, const da::Algebra& algebra) {
  const std::size_t size = algebra.shape().size();
  const int lanes = algebra.lanes();
  const int planes = algebra.double_double() ? 2 : 1;
  da::Map map;
  map.reserve(maps.front()->components);
  for (int c = 0; c < maps.front()->components; ++c) {
    da::Series& series = map.emplace_back(algebra);
    series.claim({1, algebra.order()});
    for (int plane = 0; plane < planes; ++plane) {
      double* to = series.storage() + plane * algebra.low_offset();
      for (int lane = 0; lane < lanes; ++lane) {
        const double* from =
            maps[std::min<std::size_t>(lane, maps.size() - 1)]->words.data() + (c * planes + plane) * size;
        for (std::size_t i = 1; i < size; ++i) to[i * lanes + lane] = from[i];
      }
    }
  }
  return map;
}

void take_apart(const da::Map& map, int order, std::span<StoredMap* const> lanes) {
  const da::Algebra& algebra = map.front().algebra();
  const std::size_t size = algebra.shape().start(order + 1);
  const int planes = algebra.double_double() ? 2 : 1;
  const int stride = algebra.lanes();
  for (StoredMap* stored : lanes)
    *stored = {order, static_cast<int>(map.size()), std::vector<double>(map.size() * planes * size)};
  for (std::size_t c = 0; c < map.size(); ++c) {
    const da::View<da::DoubleDouble> series = map[c][{1, order}];
    const std::size_t end = series.end();
    for (int plane = 0; plane < planes; ++plane) {
      for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        const double* from = series.data() + plane * algebra.low_offset() + lane;
        double* to = lanes[lane]->words.data() + (c * planes + plane) * size;
        for (std::size_t i = series.first(); i < end; ++i) to[i] = from[i * stride];
      }
    }
  }
}

}  // namespace tunescan::engine::lattice
