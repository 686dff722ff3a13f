#include "engine/dynamics/scanned_maps.hpp"

#include <utility>

namespace tunescan::engine {
namespace {

std::size_t points_of(const std::vector<ScannedMaps::Key>& keys) {
  std::size_t points = 1;
  for (const ScannedMaps::Key& key : keys) points *= key.indices.size();
  return points;
}

}  // namespace

ScannedMaps::ScannedMaps(std::vector<Key> keys, Read read)
    : keys_(std::move(keys)), read_(std::move(read)), slots_(points_of(keys_)) {}

const MapTable& ScannedMaps::operator[](std::size_t point) const {
  Slot& slot = slots_.at(point);
  const std::scoped_lock lock(slot.mutex);
  if (!slot.table) slot.table = read_(point);
  return *slot.table;
}

const MapTable& ScannedMaps::at(const std::function<double(NodeId parameter)>& value_of) const {
  std::size_t point = 0;
  for (const Key& key : keys_) point = point * key.indices.size() + key.indices.at(value_of(key.parameter));
  return (*this)[point];
}

}  // namespace tunescan::engine
