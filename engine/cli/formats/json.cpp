#include "engine/cli/formats/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "engine/cli/reasons/reason.hpp"
#include "engine/scan/jumps.hpp"

namespace tunescan::engine {
namespace {

using Json = nlohmann::ordered_json;

// JSON has no NaN, so the library writes null.
template <class Value>
Json shaped(const std::vector<Value>& values, std::span<const std::string> dimensions,
            const Catalog& catalog) {
  if (dimensions.empty()) return values[0];
  if (dimensions.size() == 1) return values;
  std::size_t width = 1;
  for (const std::string& name : dimensions.subspan(1))
    width *= std::ranges::find(catalog.dimensions, name, &Dimension::name)->size;
  Json rows = Json::array();
  for (auto row = values.begin(); row != values.end(); row += width)
    rows.push_back(shaped(std::vector<Value>(row, row + width), dimensions.subspan(1), catalog));
  return rows;
}

Json summary_json(const Summary& summary) {
  Json json;
  json["cases"] = summary.cases;
  for (std::size_t status = 0; status < status_names.size(); ++status) {
    json["status"][std::string(status_names[status])] = summary.by_status[status];
  }
  json["resonances"] = Json::array();
  for (const auto& [resonance, cases] : summary.resonances) {
    json["resonances"].push_back({{"name", name(resonance)},
                                  {"multiples", resonance.multiples},
                                  {"order", resonance.order},
                                  {"cases", cases}});
  }
  json["double_double"] = summary.double_double;
  if (summary.symplectic_defect) json["symplectic_defect"] = *summary.symplectic_defect;
  if (summary.symplectic_defect) json["not_canonical"] = summary.not_canonical;
  return json;
}

Json header_json(const Archive& archive) {
  const Study& study = archive.study();
  Json json;
  json["format_version"] = format_version;
  json["program_version"] = archive.provenance().version;
  json["commit"] = archive.provenance().commit;
  json["simd_target"] = simd_names(archive.simd_bits());
  json["config"] = study.text;
  json["variables"] = study.problem.system.map_variables();
  json["knobs"] = study.problem.system.knobs;
  json["axes"] = Json::array();
  for (const Axis* axis : grid_axes(study)) {
    json["axes"].push_back({{"name", axis->name},
                            {"size", axis->size},
                            {"first", (*axis)[0].hi},
                            {"last", (*axis)[axis->size - 1].hi}});
  }
  json["orders"] = study.problem.orders;
  if (const Shard shard = archive.shard(); !shard.whole()) {
    json["shard"] = {{"index", shard.index}, {"count", shard.count}};
  }
  json["summary"] = summary_json(summarise(archive));
  if (const std::optional<Jump> jump = find_jump(archive))
    json["summary"]["fixed_point_jump"] = describe(study, *jump);
  return json;
}

// Those of the highest order serve all, as a lower order's terms are their first rows.
void add_legends(Json& json, const Archive& archive, int order) {
  for (const Legend& legend : make_legends(archive.study().problem, order)) {
    json[legend.name] = shaped(legend.values, legend.dimensions, archive.catalog(order));
  }
  if (const Quantity* places = archive.find(order, Dataset::observed_s)) {
    const std::string& name = places->dimensions[0];
    json[name] = std::ranges::find(archive.catalog(order).dimensions, name, &Dimension::name)->labels;
  }
}

bool wanted(const std::string& name, const std::vector<std::string>& quantities) {
  return quantities.empty() ||
         std::any_of(quantities.begin(), quantities.end(), [&](const std::string& asked) {
           return name == asked || name == asked + "_low" || name == asked + "_error";
         });
}

Json case_json(const Archive& archive, Case chosen, const std::vector<std::string>& quantities,
               bool with_reason) {
  const StoredCase stored(archive, chosen);
  const std::vector<const Axis*> axes = grid_axes(archive.study());
  const std::vector<double> position = coordinates(archive.study(), chosen);
  Json json;
  for (std::size_t i = 0; i < axes.size(); ++i) json[axes[i]->name] = position[i];
  json["order"] = chosen.order;
  json["status"] = name(stored.status());
  if (with_reason && stored.status() != Status::ok && !json.contains("reason"))
    json["reason"] = fmt::to_string(fmt::join(reason_for(archive, chosen), " "));
  for (const Quantity& quantity : stored.catalog().quantities) {
    if (quantity.is(Dataset::status) || !wanted(quantity.name, quantities)) continue;
    const std::vector<double> values = stored.values(quantity.name);
    json[quantity.name] =
        quantity.integer && stored.status() != Status::pending
            ? shaped(std::vector<int>(values.begin(), values.end()), quantity.dimensions, stored.catalog())
            : shaped(values, quantity.dimensions, stored.catalog());
  }
  return json;
}

}  // namespace

void write_json(std::ostream& out, const Archive& archive, const Selection* selection,
                const std::vector<std::string>& quantities) {
  Json header = header_json(archive);
  if (selection == nullptr) {
    out << header.dump(2) << '\n';
    return;
  }
  add_legends(header, archive, selection->first().order);
  // The cases may not fit in memory, so they go into the open object one by one.
  std::string opening = header.dump();
  opening.back() = ',';
  opening += "\"cases\":[\n";
  for (std::uint64_t index = 0; index < selection->size() && out; ++index) {
    const std::string text =
        case_json(archive, (*selection)[index], quantities, selection->points() == 1).dump();
    out << (index == 0 ? opening : ",\n") << text;
  }
  out << "\n]}\n";
}

}  // namespace tunescan::engine
