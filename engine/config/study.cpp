#include "engine/config/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/config/document.hpp"
#include "engine/config/grid.hpp"
#include "engine/config/identity.hpp"
#include "engine/config/lattice_settings.hpp"
#include "engine/config/map_settings.hpp"
#include "engine/config/override.hpp"
#include "engine/config/system_kind.hpp"
#include "engine/config/system_settings.hpp"
#include "engine/config/variable_order.hpp"
#include "engine/results/catalog.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

constexpr std::size_t max_config_mebibytes = 4;

struct TableKeys {
  std::string name;
  std::vector<std::string> keys;
};

std::vector<TableKeys> known_keys() {
  return {{"system",
           {"variables", "hamiltonian", "field", "map", "map_file", "fixed_point", "define", "knobs",
            "knob_columns", "angles", "period", "section", "lattice", "sequence", "integrator"}},
          {"scan", {"order", "time"}},
          {"normal_form", {"route", "keep", "precision", "tolerance", "saddles"}},
          {"output", {"file", "store", "compress", "observe"}}};
}

// Fails if `setting` has the key of a table other than `own`.
void reject_misplaced(const Setting& setting, std::string_view own) {
  for (const auto& [name, keys] : known_keys()) {
    if (name == own || std::find(keys.begin(), keys.end(), setting.key) == keys.end()) continue;
    setting.fail(fmt::format("the key '{}' belongs under [{}]", setting.key, name));
  }
}

void check_keys(const Setting& root) {
  std::vector<std::string> tables;
  for (const auto& [name, keys] : known_keys()) {
    tables.push_back(name);
    const Setting* table = root.find(name);
    if (table == nullptr || name == "scan") continue;
    for (const Setting& member : table->members()) reject_misplaced(member, name);
    table->allow_only(keys);
  }
  for (const Setting& member : root.members()) reject_misplaced(member, "");
  root.allow_only(tables);
}

// Any name in [scan] is a parameter, so a mistyped or misplaced key would pass as one that nothing uses.
void check_unused(const System& system, const Setting& table, const std::vector<const Setting*>& parameters) {
  std::vector<bool> used(system.time_slot() + 1);
  for (const NodeId id : used_nodes(system)) {
    if (system.graph[id].op == Op::input) used[system.graph[id].slot] = true;
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (names_map_files(table, parameters[i]->key)) used[system.variables.size() + i] = true;
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (used[system.variables.size() + i]) continue;
    const Setting& setting = *parameters[i];
    // Older configs may have idle parameters with the names of later keys.
    const std::vector<std::string> later_keys{"lattice", "sequence", "integrator",
                                              "observe", "angles",   "saddles"};
    if (std::ranges::count(later_keys, setting.key) == 0) reject_misplaced(setting, "scan");
    // An override is there to change something, so it may not add an idle axis.
    const bool added = is_override(setting.key_place);
    std::vector<std::string> meant{"order", "time"};
    for (std::size_t j = 0; j < parameters.size(); ++j) {
      const bool other_case = lower_case(parameters[j]->key) == lower_case(setting.key);
      if ((added || other_case) && used[system.variables.size() + j]) meant.push_back(parameters[j]->key);
    }
    if (added || nearest_name(setting.key, meant)) {
      setting.fail("nothing uses the parameter " + cited(setting.key) + suggestion(setting.key, meant));
    }
  }
}

std::optional<Axis> time_axis(SystemKind kind, const Setting& scan, std::optional<Axis> given) {
  const std::string_view reason = rules_of(kind).why_no_time_axis;
  if (reason.empty()) {
    return given ? std::move(given) : Axis{.name = "time", .size = 1, .listed = {1.0}, .first = 1, .last = 1};
  }
  if (!given) return std::nullopt;
  scan.at("time").fail(fmt::format("this system takes no time axis: {}", reason));
}

std::vector<int> read_resonance(const Setting& row, int planes) {
  if (row.type != Setting::Type::list) row.fail_type("a list of lists, such as [[3, 0]]");
  if (row.items.size() != planes) {
    row.fail(fmt::format("the resonance {} needs one integer for each of the {} planes",
                         cited(row.content.text), planes));
  }
  std::vector<int> resonance;
  for (const Setting& entry : row.items) {
    const double multiple = entry.whole();
    if (std::abs(multiple) > da::max_order + 1) {
      entry.fail(fmt::format("no order reaches a resonance with the multiple {}", multiple));
    }
    resonance.push_back(static_cast<int>(multiple));
  }
  if (resonance == std::vector<int>(planes)) row.fail("a resonance cannot be all zeros");
  return resonance;
}

void read_normal_form(const Setting& table, Problem& problem) {
  if (const Setting* route = table.find("route")) {
    problem.route = static_cast<Route>(route->choice({"auto", "map", "field"}));
    if (problem.route == Route::field && !problem.system.has_time_axis()) {
      route->fail("the route 'field' needs a hamiltonian or field without period or section; use 'auto'");
    }
  }
  if (const Setting* precision = table.find("precision")) {
    problem.precision = static_cast<Precision>(precision->choice({"auto", "double", "double-double"}));
  }
  if (const Setting* tolerance = table.find("tolerance")) {
    problem.tolerance = tolerance->constant().hi;
    if (problem.tolerance <= 0) tolerance->fail(tolerance->path + " must be positive");
  }
  if (const Setting* saddles = table.find("saddles")) problem.saddles = saddles->flag();
  if (const Setting* keep = table.find("keep")) {
    for (const Setting& row : keep->entries())
      problem.keep.push_back(read_resonance(row, problem.system.planes()));
  }
}

std::filesystem::path file_name(const Setting& setting) {
  if (setting.text().empty() || setting.text().find('\0') != std::string::npos) {
    setting.fail(setting.path + " needs the name of a file");
  }
  return setting.text();
}

void read_output(const Setting& table, Study& study) {
  const System& system = study.problem.system;
  if (const Setting* observe = table.find("observe")) {
    if (!system.is_lattice()) observe->fail(observe->path + " needs a lattice");
    if (!observe->entries().empty())
      study.problem.store.insert(Dataset::rdt);  // unless `store` says otherwise
  }
  if (const Setting* file = table.find("file")) study.output = file_name(*file);
  if (const Setting* compress = table.find("compress")) study.compress = compress->flag();
  if (const Setting* store = table.find("store")) {
    const std::vector<Dataset> storable = storable_datasets();
    std::vector<std::string> options(storable.size());
    std::ranges::transform(storable, options.begin(), [](Dataset dataset) { return name(dataset); });
    if (store->entries().empty())
      store->fail(store->path + " is empty; leave it out to store the usual datasets");
    study.problem.store.clear();
    for (const Setting& entry : store->entries()) study.problem.store.insert(storable[entry.choice(options)]);
    const bool coasting = system.is_tabulated() || (system.is_lattice() && system.planes() == 2);
    if (study.problem.store.contains(Dataset::slip) && !coasting)
      store->fail(
          "slip needs a lattice or a map_file with the cavities off: four variables, and pt as a knob");
  }
}

Study read_study(const std::filesystem::path& name, const SourceText& document, InputFiles inputs,
                 const std::optional<std::string>& kept_map, const std::string& known_identity) {
  const Setting root = parse_document(document);
  check_keys(root);
  const Setting& system_table = root.at("system");
  const Setting& scan = root.at("scan");
  const std::vector<const Setting*> parameters = parameter_settings(scan);

  Study study{.text = document.text, .inputs = std::move(inputs)};
  study.problem.system = read_system(system_table, parameters);
  System& system = study.problem.system;
  if (!system.is_lattice()) check_unused(system, system_table, parameters);
  if (const std::optional<std::string> doubt = doubt_about_order(system))
    study.warnings.push_back(system_table.at("variables").place + ": " + *doubt);
  Grid grid = read_grid(scan, system.series_variables());
  study.problem.orders = grid.orders;
  study.parameters = std::move(grid.parameters);
  study.time = time_axis(system.kind, scan, std::move(grid.time));
  study.order_place = scan.at("order").place;
  study.scan_place = grid.longest_place;

  study.output = name.filename().replace_extension(".h5");
  if (const Setting* table = root.find("normal_form")) read_normal_form(*table, study.problem);
  if (const Setting* table = root.find("output")) read_output(*table, study);
  if (system.is_tabulated()) {
    file_name(system_table.at("map_file"));
    read_map_files(study, root, kept_map, known_identity.empty());
  }
  if (system.is_lattice()) {
    file_name(system_table.at("lattice"));
    read_lattice_files(study, root, parameters);
  }
  study.identity = system.scanned_maps && !known_identity.empty() ? known_identity : study_identity(study);
  return study;
}

}  // namespace

Study load_study(const std::filesystem::path& config, const std::vector<std::string>& overrides) {
  SourceText document = number_lines(read_text_file(config, max_config_mebibytes), config.string());
  for (const std::string& assignment : overrides) document = apply_override(document, assignment);
  return read_study(config, document, InputFiles::on_disk(config.parent_path()), std::nullopt, "");
}

Study parse_study(const std::string& name, const std::string& text,
                  const std::vector<std::string>& overrides) {
  if (text.size() > max_config_mebibytes << 20)
    throw InputError(name, fmt::format("a config may have at most {} MiB", max_config_mebibytes));
  SourceText document = number_lines(decode_text(text, name), name);
  for (const std::string& assignment : overrides) document = apply_override(document, assignment);
  return read_study(name, document, InputFiles::on_disk({}), std::nullopt, "");
}

Study with_order(const Study& study, const std::string& name, int order) {
  const SourceText document =
      apply_override(number_lines(study.text, name), fmt::format("scan.order={}", order));
  return read_study(name, document, study.inputs, study.map_text, "");
}

Study restore_study(const std::string& name, const std::string& text, const std::string& map_text,
                    InputFiles inputs, const std::string& identity) {
  return read_study(name, number_lines(decode_text(text, name), name), std::move(inputs), map_text, identity);
}

}  // namespace tunescan::engine
