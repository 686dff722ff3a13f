#include "engine/archive/archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "engine/archive/kept_files.hpp"
#include "engine/archive/layout.hpp"
#include "engine/dynamics/status.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;

InputError damaged(const fs::path& path, const std::string& detail) {
  return {path, "the file is cut off or damaged (" + detail + ")"};
}

hdf5::Group open(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error)) {
    throw InputError(path, error ? error.message() : "this is not a regular file");
  }
  if (!std::ifstream(path)) throw InputError(path, "no permission to read it");
  try {
    return hdf5::open_file(path);
  } catch (const hdf5::Error& cause) {
    if (hdf5::has_signature(path)) throw damaged(path, cause.what());
    throw InputError(path, "this is not a tunescan archive: it is not an HDF5 file");
  }
}

}  // namespace

Archive::Archive(const fs::path& path) : path_(path), file_(open(path)) {
  try {
    read_header();
    read_catalogs();
  } catch (const hdf5::Error& cause) {
    throw damaged(path, cause.what());
  }
}

void Archive::read_header() {
  const std::optional<int> version = file_.integer("format_version");
  if (file_.text("format") != "tunescan" || !version) {
    throw InputError(path_, "this is an HDF5 file, but not a tunescan archive");
  }
  if (*version > format_version) {
    throw InputError(path_, fmt::format("it has archive format {}, and this tunescan reads up to format {}",
                                        *version, format_version));
  }
  const auto required = [&](const std::string& name) {
    const std::optional<std::string> text = file_.text(name);
    if (!text) throw hdf5::Error("no attribute " + name);
    return *text;
  };
  study_ = restore_study(path_.string() + "[config]", required("config"), file_.text("map_file").value_or(""),
                         kept_files(file_, path_.string()), file_.text("identity").value_or(""));
  provenance_ = {required("program_version"), required("commit"),
                 da::simd_target_named(required("simd_target")).value_or(da::SimdTarget::portable)};
  shard_ = {file_.integer("shard_index").value_or(0), file_.integer("shard_count").value_or(1)};
  if (shard_.index < 0 || shard_.index >= shard_.count) throw hdf5::Error("no such shard");
}

void Archive::read_catalogs() {
  datasets_.emplace(simd_dataset, file_.dataset(simd_dataset));
  for (const int order : study_.problem.orders) {
    const hdf5::Group group = file_.group(group_name(order));
    Catalog& catalog = catalogs_.emplace_back(make_catalog(study_.problem, order));
    // A later version may know quantities that this file's writer did not.
    std::erase_if(catalog.quantities, [&](const Quantity& each) {
      return !each.is(Dataset::status) && !group.contains(each.name);
    });
    for (const Quantity& quantity : catalog.quantities) {
      const std::string name = dataset_path(order, quantity.name);
      if (datasets_.emplace(name, file_.dataset(name)).first->second.size() != slots() * quantity.size) {
        throw hdf5::Error(name + " does not have the size that the config gives it");
      }
    }
  }
}

int Archive::simd_bits() const {
  double bits = 0;
  datasets_.at(simd_dataset).read(0, {&bits, 1});
  return static_cast<int>(bits);
}

bool Archive::compressed() const { return file_.text("compression").has_value(); }

const Catalog& Archive::catalog(int order) const {
  for (const Catalog& each : catalogs_) {
    if (each.order == order) return each;
  }
  throw InputError(path_, fmt::format("it has no order {}", order));
}

const Quantity* Archive::find(int order, std::string_view quantity) const {
  for (const Quantity& each : catalog(order).quantities) {
    if (each.name == quantity) return &each;
  }
  return nullptr;
}

std::vector<double> Archive::read(int order, std::string_view quantity, std::uint64_t first_slot,
                                  std::uint64_t count) const {
  const Quantity* found = find(order, quantity);
  if (found == nullptr) {
    throw InputError(path_, fmt::format("it does not hold '{}'; see output.store in its config", quantity));
  }
  std::vector<double> values(count * found->size);
  try {
    datasets_.at(dataset_path(order, quantity)).read(first_slot * found->size, values);
  } catch (const hdf5::Error& cause) {
    throw damaged(path_, cause.what());
  }
  const auto unknown = [](double status) { return !(status >= 0 && status < status_names.size()); };
  if (found->is(Dataset::status) && std::any_of(values.begin(), values.end(), unknown)) {
    throw damaged(path_, "a case has an unknown status");
  }
  return values;
}

std::vector<bool> Archive::pending(std::uint64_t first_slot, std::uint64_t count) const {
  std::vector<bool> result(count);
  for (const Catalog& each : catalogs_) {
    const std::vector<double> statuses = read(each.order, Dataset::status, first_slot, count);
    for (std::size_t i = 0; i < count; ++i) {
      if (statuses[i] == static_cast<double>(Status::pending)) result[i] = true;
    }
  }
  return result;
}

std::uint64_t Archive::pending_count() const {
  std::uint64_t total = 0;
  for_each_window(slots(), 1, [&](std::uint64_t first, std::uint64_t count) {
    const std::vector<bool> window = pending(first, count);
    total += std::count(window.begin(), window.end(), true);
  });
  return total;
}

std::uint64_t Archive::address(const std::string& dataset, hdf5::Type type) const {
  const auto found = datasets_.find(dataset);
  if (found != datasets_.end()) {
    if (const std::optional<std::uint64_t> offset = found->second.address(type)) return *offset;
  }
  throw InputError(path_, "cannot add to " + dataset + ": the file was repacked, or made by another version");
}

}  // namespace tunescan::engine
