#include "engine/archive/writer.hpp"

#include <fcntl.h>

#include <limits>

#include "engine/archive/layout.hpp"
#include "engine/archive/pause.hpp"

namespace tunescan::engine {

ArchiveWriter::ArchiveWriter(const Archive& archive)
    : file_(archive.path(), O_WRONLY),
      slots_(archive.slots()),
      simd_address_(archive.address(simd_dataset, hdf5::Type::int8)) {
  for (const Catalog& catalog : make_catalogs(archive.study().problem)) {
    std::vector<DatasetExtent>& columns = columns_.emplace_back();
    for (const Quantity& quantity : catalog.quantities) {
      const hdf5::Type type = stored_type(quantity);
      DatasetExtent& column = columns.emplace_back(DatasetExtent{{}, type, quantity.size});
      if (archive.find(catalog.order, quantity.name) == nullptr) continue;
      column.address = archive.address(dataset_path(catalog.order, quantity.name), type);
    }
  }
}

void ArchiveWriter::write(const DatasetExtent& column, std::uint64_t first_value,
                          std::span<const double> values) const {
  if (!column.address) return;
  const auto put = [&](const auto& stored) {
    file_.write(*column.address + first_value * hdf5::bytes_of(column.type),
                std::as_bytes(std::span(stored)));
  };
  if (column.type == hdf5::Type::float64) return put(values);
  if (column.type == hdf5::Type::int8) return put(std::vector<std::int8_t>(values.begin(), values.end()));
  put(std::vector<std::int32_t>(values.begin(), values.end()));
}

void ArchiveWriter::fill(const std::atomic<bool>* stop) {
  constexpr std::uint64_t values_per_sync = 1 << 26;  // so that a stop never waits long for the disk
  // Linux caches a file in pieces as large as its first writes, and later small writes pay for that size.
  constexpr std::uint64_t values_per_write = 1 << 14;
  std::uint64_t unsynced = 0;
  for (const std::vector<DatasetExtent>& columns : columns_) {
    for (const DatasetExtent& column : columns) {
      const double blank = column.type == hdf5::Type::float64 ? std::numeric_limits<double>::quiet_NaN() : 0;
      const std::uint64_t values = slots_ * column.values_per_case;
      std::vector<double> blanks;
      for (std::uint64_t first = 0; first < values; first += blanks.size()) {
        throw_if_stopped(stop);
        blanks.resize(std::min(values_per_write, values - first), blank);
        write(column, first, blanks);
        if ((unsynced += blanks.size()) < values_per_sync) continue;
        file_.sync();
        unsynced = 0;
      }
    }
  }
}

void ArchiveWriter::note_simd_bits(int bits) {
  const auto byte = static_cast<std::byte>(bits);
  file_.write(simd_address_, {&byte, 1});
}

void ArchiveWriter::write(std::uint64_t first_slot, const Results& results) {
  if (first_slot + results.cases > slots_) throw std::logic_error("results lie outside the archive");
  Marks marks{first_slot, {}};
  for (std::size_t order = 0; order < columns_.size(); ++order) {
    for (std::size_t quantity = 0; quantity < columns_[order].size(); ++quantity) {
      const DatasetExtent& column = columns_[order][quantity];
      const std::vector<double>& values = results.values.at(order).at(quantity);
      if (values.size() != results.cases * column.values_per_case) {
        throw std::logic_error("results do not follow the catalog");
      }
      if (quantity == 0) {
        marks.statuses.emplace_back(values.begin(), values.end());
      } else {
        write(column, first_slot * column.values_per_case, values);
      }
    }
  }
  const std::lock_guard lock(mutex_);
  uncommitted_.push_back(std::move(marks));
}

void ArchiveWriter::commit() {
  std::vector<Marks> ready;
  {
    const std::lock_guard lock(mutex_);
    ready.swap(uncommitted_);
  }
  // The system reports lost data only once, and does not say which, so no later sync can be trusted.
  if (data_lost_) throw std::runtime_error("the disk has lost data of this run");
  if (ready.empty()) return;
  data_lost_ = true;
  file_.sync();
  data_lost_ = false;
  for (const Marks& marks : ready) {
    for (std::size_t order = 0; order < columns_.size(); ++order) {
      file_.write(*columns_[order][0].address + marks.first_slot,
                  std::as_bytes(std::span(marks.statuses[order])));
    }
  }
}

void ArchiveWriter::finish() {
  commit();
  file_.sync();
}

}  // namespace tunescan::engine
