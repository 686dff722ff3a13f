// The tables of a scan over map files: one for each point of the axes that choose the file.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/expression/graph.hpp"
#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

// Shared between threads. A table is read when it is first needed, so that opening an archive of thousands
// costs nothing, and a rank reads only those of its own cases.
class ScannedMaps {
 public:
  struct Key {
    NodeId parameter = no_node;
    std::map<double, std::size_t> indices;  // of its values on the axis
  };
  using Read = std::function<MapTable(std::size_t point)>;

  // Points are numbered through the keys, with the last running fastest.
  ScannedMaps(std::vector<Key> keys, Read read);

  const std::vector<Key>& keys() const { return keys_; }
  std::size_t size() const { return slots_.size(); }
  const MapTable& operator[](std::size_t point) const;
  const MapTable& at(const std::function<double(NodeId parameter)>& value_of) const;
  // For a table that was read already, before anything is shared.
  void provide(std::size_t point, MapTable table) { slots_.at(point).table = std::move(table); }

 private:
  struct Slot {
    std::mutex mutex;
    std::optional<MapTable> table;
  };

  std::vector<Key> keys_;
  Read read_;
  mutable std::vector<Slot> slots_;
};

}  // namespace tunescan::engine
