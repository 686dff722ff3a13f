// Lays out a new archive: its attributes, groups, axes and datasets.
#pragma once

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <string>
#include <string_view>

#include "engine/archive/archive.hpp"

namespace tunescan::engine {

inline constexpr const char* simd_dataset = "simd_targets";
std::string group_name(int order);
std::string dataset_path(int order, std::string_view name);
hdf5::Type stored_type(const Quantity& quantity);

// One for each order.
std::vector<Catalog> make_catalogs(const Problem& problem);
// What one case takes in the file, over all orders.
double bytes_per_case(const std::vector<Catalog>& catalogs);
// Estimates of the part of the file that does not grow with the grid, and of the whole without compression.
double metadata_bytes(const Study& study, const std::vector<Catalog>& catalogs);
double archive_bytes(const Study& study, const std::vector<Catalog>& catalogs, Shard shard);

// Space for the results is reserved but not written: see ArchiveWriter::fill.
void lay_out_archive(const std::filesystem::path& path, const Study& study, Shard shard,
                     const Provenance& provenance, const std::atomic<bool>* stop);
// With only these quantities.
void lay_out_archive(const std::filesystem::path& path, const Study& study,
                     const std::vector<Catalog>& catalogs, Shard shard, const Provenance& provenance,
                     const std::atomic<bool>* stop);
void write_compressed_copy(const std::filesystem::path& path, const Archive& source,
                           const std::atomic<bool>* stop);

// Calls visit(first, count) on runs of items, each run small enough to hold in memory.
template <class Visit>
void for_each_window(std::uint64_t items, std::uint64_t values_per_item, Visit visit) {
  const std::uint64_t window = std::max<std::uint64_t>(1, (1 << 17) / values_per_item);
  for (std::uint64_t first = 0; first < items; first += window) visit(first, std::min(window, items - first));
}

}  // namespace tunescan::engine
