#include "engine/cli/formats/long_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/cli/formats/labels.hpp"

namespace tunescan::engine {

LongTable::LongTable(const Archive& archive, const std::string& quantity, std::string separator,
                     std::string quote)
    : archive_(archive), separator_(std::move(separator)), quote_(std::move(quote)) {
  std::vector<Column> headings;
  for (const Catalog& catalog : archive.catalogs()) {
    if (const Quantity* found = archive.find(catalog.order, quantity)) {
      headings.clear();
      labels_[catalog.order] = label_cells(catalog.order, *found, headings);
    }
  }
  for (const Axis* axis : grid_axes(archive.study())) columns_.push_back({axis->name, Type::number});
  columns_.insert(columns_.end(), {{"order", Type::integer}, {"status", Type::text}});
  columns_.insert(columns_.end(), headings.begin(), headings.end());
  for (const std::string& name : {quantity, quantity + "_low", quantity + "_error"}) {
    if (name == "status" || archive.find(labels_.rbegin()->first, name) == nullptr) continue;
    quantities_.push_back(name);
    columns_.push_back({name, Type::number});
  }
}

std::vector<std::string> LongTable::label_cells(int order, const Quantity& quantity,
                                                std::vector<Column>& headings) const {
  const std::map<std::string, Labels> all = make_labels(archive_, order);
  const std::vector<Dimension>& dimensions = archive_.catalog(order).dimensions;
  std::vector<std::string> rows{""};
  for (const std::string& dimension : quantity.dimensions) {
    const Labels& labels = all.at(dimension);
    const bool is_text = !std::ranges::find(dimensions, dimension, &Dimension::name)->labels.empty();
    for (const std::string& heading : labels.headings)
      headings.push_back({heading, is_text ? Type::text : Type::integer});
    const std::string quote = is_text ? quote_ : "";
    std::vector<std::string> longer;
    for (const std::string& outer : rows) {
      for (const std::vector<std::string>& inner : labels.cells) {
        std::string& row = longer.emplace_back(outer);
        for (const std::string& cell : inner) row.append(separator_).append(quote).append(cell).append(quote);
      }
    }
    rows = std::move(longer);
  }
  return rows;
}

std::string LongTable::rows_of(Case chosen) const {
  const StoredCase stored(archive_, chosen);
  std::string start;
  for (const double value : coordinates(archive_.study(), chosen))
    start += fmt::format("{}{}", value, separator_);
  start += fmt::format("{0}{1}{2}{3}{2}", chosen.order, separator_, quote_, name(stored.status()));
  const std::vector<std::string>& labels = labels_.at(chosen.order);
  std::vector<std::vector<double>> values;
  values.reserve(quantities_.size());
  for (const std::string& quantity : quantities_) values.push_back(stored.values(quantity));
  std::string rows;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    rows.append(start).append(labels[i]);
    for (const std::vector<double>& column : values) {
      // The real and the imaginary part share one error.
      const double value = column[i * column.size() / labels.size()];
      rows.append(separator_).append(std::isnan(value) ? "nan" : fmt::to_string(value));
    }
    rows += '\n';
  }
  return rows;
}

void LongTable::write_rows(std::ostream& out, const Selection& selection) const {
  for (std::uint64_t index = 0; index < selection.size() && out; ++index) {
    if (labels_.contains(selection[index].order)) out << rows_of(selection[index]);
  }
}

}  // namespace tunescan::engine
