#include "engine/cli/formats/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "engine/cli/formats/labels.hpp"

namespace tunescan::engine {
namespace {

// Names in a config are identifiers, so no cell needs quotes and none can pass for a formula.
struct Entries {
  std::string heading;
  std::vector<std::string> cells{""};  // for each value of a case
};

Entries entries_of(const Archive& archive, int order, const Quantity& quantity) {
  const std::map<std::string, Labels> all = make_labels(archive, order);
  Entries entries;
  for (const std::string& dimension : quantity.dimensions) {
    const Labels& labels = all.at(dimension);
    entries.heading += fmt::format(",{}", fmt::join(labels.headings, ","));
    std::vector<std::string> cells;
    for (const std::string& outer : entries.cells) {
      for (const auto& inner : labels.cells)
        cells.push_back(fmt::format("{},{}", outer, fmt::join(inner, ",")));
    }
    entries.cells = std::move(cells);
  }
  return entries;
}

std::string rows_of(const Archive& archive, Case chosen, const Entries& entries,
                    const std::vector<std::string>& columns) {
  const StoredCase stored(archive, chosen);
  std::string start;
  for (const double value : coordinates(archive.study(), chosen)) start += fmt::format("{},", value);
  start += fmt::format("{},{}", chosen.order, name(stored.status()));
  std::vector<std::vector<double>> values;
  values.reserve(columns.size());
  for (const std::string& column : columns) values.push_back(stored.values(column));
  std::string rows;
  for (std::size_t i = 0; i < entries.cells.size(); ++i) {
    rows.append(start).append(entries.cells[i]);
    for (const std::vector<double>& column : values) {
      rows += std::isnan(column[i]) ? ",nan" : fmt::format(",{}", column[i]);
    }
    rows += '\n';
  }
  return rows;
}

}  // namespace

void write_csv(std::ostream& out, const Archive& archive, const Selection& selection,
               const std::string& quantity) {
  std::map<int, Entries> entries;  // by order; low orders have no driving terms
  for (const Catalog& catalog : archive.catalogs()) {
    if (const Quantity* found = archive.find(catalog.order, quantity)) {
      entries[catalog.order] = entries_of(archive, catalog.order, *found);
    }
  }
  const auto& [top_order, top_entries] = *entries.rbegin();
  std::vector<std::string> columns;
  std::string heading;
  for (const Axis* axis : grid_axes(archive.study())) heading += axis->name + ",";
  heading += "order,status" + top_entries.heading;
  for (const std::string& column : {quantity, quantity + "_low", quantity + "_error"}) {
    if (column == "status" || archive.find(top_order, column) == nullptr) continue;
    columns.push_back(column);
    heading += "," + column;
  }
  out << heading << '\n';
  for (std::uint64_t index = 0; index < selection.size() && out; ++index) {
    const Case chosen = selection[index];
    if (entries.contains(chosen.order)) out << rows_of(archive, chosen, entries[chosen.order], columns);
  }
}

}  // namespace tunescan::engine
