// Writes results into an archive that has been laid out. It goes past HDF5, straight to the datasets' bytes,
// so the file's structure never changes and no crash can damage it.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/archive/archive.hpp"
#include "engine/archive/raw_file.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

// write() and commit() may run at the same time, each on one thread.
class ArchiveWriter {
 public:
  explicit ArchiveWriter(const Archive& archive);

  // Makes every case pending and NaN. This also claims the disk space that the whole run needs.
  void fill(const std::atomic<bool>* stop);
  void note_simd_bits(int bits);
  // Writes all but the statuses, so the cases stay pending until the next commit().
  void write(std::uint64_t first_slot, const Results& results);
  // Waits until the data written so far are on the disk, and only then marks their cases as done.
  void commit();
  // Commits, and waits for the marks too.
  void finish();

 private:
  struct DatasetExtent {
    std::optional<std::uint64_t> address;  // nothing if the version that began the archive lacked the dataset
    hdf5::Type type;
    std::size_t values_per_case;
  };
  struct Marks {
    std::uint64_t first_slot;
    std::vector<std::vector<std::int8_t>> statuses;  // for each order
  };

  void write(const DatasetExtent& column, std::uint64_t first_value, std::span<const double> values) const;

  RawFile file_;
  std::uint64_t slots_;
  std::uint64_t simd_address_;
  std::vector<std::vector<DatasetExtent>> columns_;  // as Results::values
  std::mutex mutex_;
  std::vector<Marks> uncommitted_;
  bool data_lost_ = false;
};

}  // namespace tunescan::engine
