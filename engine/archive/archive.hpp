// Reads an archive or a shard. docs/archive.md describes the file.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/archive/grid.hpp"
#include "engine/archive/hdf5.hpp"
#include "engine/archive/provenance.hpp"
#include "engine/results/catalog.hpp"

namespace tunescan::engine {

// For one thread at a time. A slot is a case's place in the file: in a whole archive, its number in the grid.
class Archive {
 public:
  // Throws InputError for a file that is missing, cut off, foreign or of a newer format.
  explicit Archive(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  const Study& study() const { return study_; }
  const Provenance& provenance() const { return provenance_; }
  Shard shard() const { return shard_; }
  std::uint64_t slots() const { return Share(study_, shard_).size(); }
  int simd_bits() const;
  bool compressed() const;

  // One for each order, with the quantities that the file has.
  const std::vector<Catalog>& catalogs() const { return catalogs_; }
  const Catalog& catalog(int order) const;
  std::string name_of(Dataset dataset) const {
    return archive_name(name(dataset), study_.problem.system.parameters);
  }
  // Null if that order has no such quantity.
  const Quantity* find(int order, std::string_view quantity) const;
  const Quantity* find(int order, Dataset dataset) const { return find(order, name_of(dataset)); }
  // The values of `count` cases, one after the other. Throws InputError if the quantity was not stored.
  std::vector<double> read(int order, std::string_view quantity, std::uint64_t first_slot,
                           std::uint64_t count = 1) const;
  std::vector<double> read(int order, Dataset dataset, std::uint64_t first_slot,
                           std::uint64_t count = 1) const {
    return read(order, name_of(dataset), first_slot, count);
  }
  // For each case, whether some order of it is still to be computed.
  std::vector<bool> pending(std::uint64_t first_slot, std::uint64_t count) const;
  std::uint64_t pending_count() const;

  // Where a dataset lies in the file, for ArchiveWriter. Throws InputError unless it can be written in place.
  std::uint64_t address(const std::string& dataset, hdf5::Type type) const;

 private:
  void read_header();
  void read_catalogs();

  std::filesystem::path path_;
  hdf5::Group file_;
  Study study_;
  Provenance provenance_;
  Shard shard_;
  std::vector<Catalog> catalogs_;
  std::map<std::string, hdf5::Dataset> datasets_;
};

}  // namespace tunescan::engine
