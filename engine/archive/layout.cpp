#include "engine/archive/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <map>
#include <numeric>

#include "engine/archive/kept_files.hpp"
#include "engine/archive/pause.hpp"
#include "engine/dynamics/status.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

using hdf5::Type;

// The group of one order, whose datasets all have a dimension scale on every axis.
class OrderGroup {
 public:
  OrderGroup(hdf5::Group& file, int order, const std::atomic<bool>* stop)
      : group_(file.add_group(group_name(order))), stop_(stop) {
    group_.set_integer("order", order);
  }

  void add_scale(const std::string& name, const std::string& description, Type type, std::uint64_t size,
                 const std::function<double(std::uint64_t)>& value_at) {
    hdf5::Dataset scale = group_.add_dataset(name, type, {size});
    for_each_window(size, 1, [&](std::uint64_t first, std::uint64_t count) {
      throw_if_stopped(stop_);
      std::vector<double> values(count);
      for (std::size_t i = 0; i < count; ++i) values[i] = value_at(first + i);
      scale.write(first, values);
    });
    keep_scale(name, description, std::move(scale));
  }

  void add_scale(const Dimension& dimension) {
    if (dimension.labels.empty()) {
      add_scale(dimension.name, dimension.description, Type::int32, dimension.size, std::identity());
    } else {
      keep_scale(dimension.name, dimension.description, group_.add_labels(dimension.name, dimension.labels));
    }
  }

  hdf5::Dataset add(const std::string& name, const std::string& description, Type type,
                    const std::vector<std::string>& dimensions, hdf5::Storage storage) {
    hdf5::Shape shape;
    for (const std::string& dimension : dimensions) shape.push_back(scales_.at(dimension).size());
    hdf5::Dataset dataset = group_.add_dataset(name, type, shape, storage);
    dataset.set_text("description", description);
    for (std::size_t i = 0; i < dimensions.size(); ++i) dataset.attach_scale(i, scales_.at(dimensions[i]));
    return dataset;
  }

  void close() {
    for (auto& [name, scale] : scales_) scale.close();
    group_.close();
  }

 private:
  void keep_scale(const std::string& name, const std::string& description, hdf5::Dataset scale) {
    scale.make_scale(name);
    scale.set_text("description", description);
    scales_.emplace(name, std::move(scale));
  }

  hdf5::Group group_;
  const std::atomic<bool>* stop_;
  std::map<std::string, hdf5::Dataset> scales_;
};

struct Contents {
  const Study& study;
  const std::vector<Catalog>& catalogs;
  Shard shard;
  const Provenance& provenance;
  const Archive* source = nullptr;  // if set, its results are copied and compressed
};

void write_header(hdf5::Group& file, const Contents& contents) {
  const Study& study = contents.study;
  file.set_text("format", "tunescan");
  file.set_integer("format_version", format_version);
  file.set_text("program_version", contents.provenance.version);
  file.set_text("commit", contents.provenance.commit);
  file.set_text("simd_target", std::string(name(contents.provenance.simd_target)));
  file.set_text("config", study.text);
  if (!study.map_text.empty()) file.set_text("map_file", study.map_text);
  file.set_text("identity", study.identity);
  file.set_integers("orders", Type::int32, study.problem.orders);
  std::vector<std::string> axes;
  for (const Axis* axis : grid_axes(study)) axes.push_back(axis->name);
  file.set_text("axes", fmt::to_string(fmt::join(axes, " ")));
  if (!contents.shard.whole()) {
    file.set_integer("shard_index", contents.shard.index);
    file.set_integer("shard_count", contents.shard.count);
  }
  if (contents.source != nullptr) file.set_text("compression", "deflate");

  hdf5::Dataset targets = file.add_dataset(simd_dataset, Type::int8, {});
  targets.set_text("description", "The SIMD targets that computed the cases");
  targets.set_integers("flag_masks", Type::int8, std::vector{1, 2, 4});
  targets.set_text("flag_meanings", simd_names(7));
  const double bits = contents.source != nullptr ? contents.source->simd_bits() : 0;
  targets.write(0, {&bits, 1});
  targets.close();
}

// Returns the dimensions that every quantity starts with.
std::vector<std::string> add_grid(OrderGroup& group, const Study& study, Shard shard) {
  std::vector<std::string> names;
  for (const Axis* axis : grid_axes(study)) {
    names.push_back(axis->name);
    group.add_scale(axis->name,
                    axis->name == "time" ? "Time over which the flow is taken" : "Scanned parameter",
                    Type::float64, axis->size, [&](std::uint64_t i) { return (*axis)[i].hi; });
  }
  if (shard.whole()) return names;
  const Share share(study, shard);
  group.add_scale("case", "Number of the case in the whole grid, with the last axis running fastest",
                  Type::int64, share.size(),
                  [&](std::uint64_t slot) { return static_cast<double>(share.case_number(slot)); });
  return {"case"};
}

void describe_statuses(hdf5::Dataset& status) {
  std::vector<int> values(status_names.size());
  std::iota(values.begin(), values.end(), 0);
  status.set_integers("flag_values", Type::int8, values);
  status.set_text("flag_meanings", fmt::to_string(fmt::join(status_names, " ")));
}

void write_order(hdf5::Group& file, const Contents& contents, const Catalog& catalog,
                 const std::atomic<bool>* stop) {
  const Archive* source = contents.source;
  const auto storage = source != nullptr ? hdf5::Storage::compressed : hdf5::Storage::contiguous;
  OrderGroup group(file, catalog.order, stop);
  const std::vector<std::string> grid = add_grid(group, contents.study, contents.shard);
  for (const Dimension& dimension : catalog.dimensions) group.add_scale(dimension);
  for (const Legend& legend : make_legends(contents.study.problem, catalog.order)) {
    hdf5::Dataset dataset =
        group.add(legend.name, legend.description, Type::int32, legend.dimensions, storage);
    dataset.write(0, std::vector<double>(legend.values.begin(), legend.values.end()));
    dataset.close();
  }
  for (const Quantity& quantity : catalog.quantities) {
    std::vector<std::string> dimensions = grid;
    dimensions.insert(dimensions.end(), quantity.dimensions.begin(), quantity.dimensions.end());
    hdf5::Dataset dataset =
        group.add(quantity.name, quantity.description, stored_type(quantity), dimensions, storage);
    if (quantity.is(Dataset::status)) describe_statuses(dataset);
    if (source != nullptr) {
      for_each_window(source->slots(), quantity.size, [&](std::uint64_t first, std::uint64_t count) {
        throw_if_stopped(stop);
        dataset.write(first * quantity.size, source->read(catalog.order, quantity.name, first, count));
      });
    }
    dataset.close();
  }
  group.close();
}

void write_file(const std::filesystem::path& path, const Contents& contents, const std::atomic<bool>* stop) {
  try {
    hdf5::Group file = hdf5::create_file(path);
    write_header(file, contents);
    keep_files(file, contents.study.inputs, stop);
    for (const Catalog& catalog : contents.catalogs) write_order(file, contents, catalog, stop);
    file.close();
  } catch (const hdf5::Error& cause) {
    throw std::runtime_error(path.string() + ": cannot write: " + cause.what());
  }
}

}  // namespace

std::string group_name(int order) { return fmt::format("order_{}", order); }

std::string dataset_path(int order, std::string_view name) {
  return fmt::format("{}/{}", group_name(order), name);
}

Type stored_type(const Quantity& quantity) {
  if (quantity.is(Dataset::status)) return Type::int8;
  return quantity.integer ? Type::int32 : Type::float64;
}

double bytes_per_case(const std::vector<Catalog>& catalogs) {
  double bytes = 0;
  for (const Catalog& catalog : catalogs) {
    for (const Quantity& quantity : catalog.quantities) {
      bytes += static_cast<double>(quantity.size) * hdf5::bytes_of(stored_type(quantity));
    }
  }
  return bytes;
}

double metadata_bytes(const Study& study, const std::vector<Catalog>& catalogs) {
  constexpr double headers_per_order = 24e3;
  const int variables = study.problem.system.series_variables();
  double bytes = study.text.size() + study.map_text.size() + study.identity.size() + study.inputs.bytes();
  for (const Catalog& catalog : catalogs) {
    bytes += headers_per_order + 4 * (variables + 1) * da::monomial_count(variables, catalog.order);
  }
  return bytes;
}

double archive_bytes(const Study& study, const std::vector<Catalog>& catalogs, Shard shard) {
  const double slots = Share(study, shard).size();
  double axis_values = shard.whole() ? 0 : slots;
  for (const Axis* axis : grid_axes(study)) axis_values += axis->size;
  return metadata_bytes(study, catalogs) + 8 * axis_values * catalogs.size() +
         slots * bytes_per_case(catalogs);
}

void lay_out_archive(const std::filesystem::path& path, const Study& study, Shard shard,
                     const Provenance& provenance, const std::atomic<bool>* stop) {
  lay_out_archive(path, study, make_catalogs(study.problem), shard, provenance, stop);
}

void lay_out_archive(const std::filesystem::path& path, const Study& study,
                     const std::vector<Catalog>& catalogs, Shard shard, const Provenance& provenance,
                     const std::atomic<bool>* stop) {
  write_file(path, {study, catalogs, shard, provenance}, stop);
}

std::vector<Catalog> make_catalogs(const Problem& problem) {
  std::vector<Catalog> catalogs;
  catalogs.reserve(problem.orders.size());
  for (const int order : problem.orders) catalogs.push_back(make_catalog(problem, order));
  return catalogs;
}

void write_compressed_copy(const std::filesystem::path& path, const Archive& source,
                           const std::atomic<bool>* stop) {
  write_file(path, {source.study(), source.catalogs(), source.shard(), source.provenance(), &source}, stop);
}

}  // namespace tunescan::engine
