#include "engine/config/map_settings.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "engine/config/file_grid.hpp"
#include "engine/config/map_selection.hpp"
#include "engine/config/name_pattern.hpp"
#include "engine/dynamics/scanned_maps.hpp"
#include "engine/map_files/map_reader.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

void read_single_map(Study& study, const Setting& table, const std::optional<std::string>& kept_text) {
  const Setting& setting = table.at("map_file");
  const std::string path = study.inputs.shown(setting.text());
  if (!kept_text && !study.inputs.has(setting.text())) {
    setting.fail(fmt::format("there is no map file '{}'; its path is relative to the config", path));
  }
  study.map_text = kept_text ? decode_text(*kept_text, path) : read_text_file(path, max_map_file_mebibytes);
  System& system = study.problem.system;
  SelectedMap selected = select_map(read_map(study.map_text, path), setting.text(),
                                    {system, table, study.problem.orders.back(), study.order_place,
                                     study.problem.store.contains(Dataset::slip)});
  system.table = std::move(selected.table);
  for (const std::string& doubt : selected.doubts) study.warnings.push_back(setting.place + ": " + doubt);
}

std::vector<ScannedMaps::Key> keys_of(const std::vector<int>& parameters, Study& study) {
  System& system = study.problem.system;
  std::vector<ScannedMaps::Key> keys;
  for (const int parameter : parameters) {
    ScannedMaps::Key& key = keys.emplace_back();
    key.parameter = system.graph.input(static_cast<int>(system.variables.size()) + parameter);
    const Axis& axis = study.parameters[parameter];
    for (std::size_t i = 0; i < axis.size; ++i) key.indices.emplace(axis[i].hi, i);
  }
  return keys;
}

// Holds copies of all that it needs, since it outlives the reading of the config.
struct ScannedMapReader {
  SelectedMap operator()(std::size_t point) const {
    const std::string& name = names[point];
    const std::string text = inputs.text(inputs.index(name).value());
    return select_map(read_map(text, inputs.shown(name)), name, {system, table, order, order_place, timed});
  }

  std::vector<std::string> names;
  InputFiles inputs;
  System system;
  Setting table;
  int order = 0;
  std::string order_place;
  bool timed = false;
};

void check_scanned_maps(const ScannedMapReader& reader, ScannedMaps& maps,
                        std::vector<std::string>& warnings) {
  std::vector<std::string> first_doubts;
  std::size_t doubted = 0;
  for (std::size_t point = 0; point < maps.size(); ++point) {
    SelectedMap selected = reader(point);
    if (!selected.doubts.empty() && doubted++ == 0) first_doubts = std::move(selected.doubts);
    maps.provide(point, std::move(selected.table));
  }
  const std::string& place = reader.table.at("map_file").place;
  for (const std::string& doubt : first_doubts) warnings.push_back(fmt::format("{}: {}", place, doubt));
  if (doubted > 1)
    warnings.push_back(
        fmt::format("{}: {} of the {} map files get such a warning", place, doubted, maps.size()));
}

void read_scanned_maps(Study& study, const Setting& table, const Setting& scan, bool check_all) {
  FileGrid grid = find_files(table.at("map_file"), scan, study.parameters, study.inputs);
  study.warnings.insert(study.warnings.end(), grid.warnings.begin(), grid.warnings.end());
  for (const std::string& name : grid.names) {
    if (!study.inputs.index(name)) study.inputs.read(name, max_map_file_mebibytes);
  }
  const auto reader = std::make_shared<const ScannedMapReader>(ScannedMapReader{
      std::move(grid.names), study.inputs, study.problem.system, table, study.problem.orders.back(),
      study.order_place, study.problem.store.contains(Dataset::slip)});
  const auto maps = std::make_shared<ScannedMaps>(
      keys_of(grid.parameters, study), [reader](std::size_t point) { return (*reader)(point).table; });
  if (check_all) check_scanned_maps(*reader, *maps, study.warnings);
  study.problem.system.scanned_maps = maps;
}

}  // namespace

bool names_map_files(const Setting& table, const std::string& parameter) {
  const Setting* setting = table.find("map_file");
  return setting != nullptr && has_field(setting->text(), parameter);
}

void read_map_files(Study& study, const Setting& root, const std::optional<std::string>& kept_text,
                    bool check_all) {
  const Setting& table = root.at("system");
  const std::string& name = table.at("map_file").text();
  const bool is_file = kept_text ? !kept_text->empty() : study.inputs.has(name);
  if (is_file || split_pattern(name).size() == 1) {
    read_single_map(study, table, kept_text);
  } else {
    read_scanned_maps(study, table, root.at("scan"), check_all);
  }
}

}  // namespace tunescan::engine
