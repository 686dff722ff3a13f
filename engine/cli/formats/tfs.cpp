#include "engine/cli/formats/tfs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/cli/formats/labels.hpp"
#include "engine/cli/formats/long_table.hpp"
#include "engine/lattice/lattice.hpp"
#include "engine/normal_form/tune_terms.hpp"

namespace tunescan::engine {
namespace {

using TfsColumn = LongTable::Column;
using TfsType = LongTable::Type;

std::string in_capitals(std::string text) {
  for (char& c : text) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return text;
}

std::string tfs_number(double value) { return std::isnan(value) ? "nan" : fmt::to_string(value); }

// Readers refuse equal names, and the user's axes may have any.
std::string unused_name(std::string name, std::set<std::string>& used) {
  while (!used.insert(name).second) name += '_';
  return name;
}

// Empty if the dataset is not stored.
std::vector<double> values_if_stored(const StoredCase& stored, Dataset dataset) {
  return stored.has(dataset) ? stored.values(dataset) : std::vector<double>();
}

void write_ring_summary(const System& system, const StoredCase& stored, const auto& write) {
  const std::vector<double> tunes = values_if_stored(stored, Dataset::total_tune);
  for (std::size_t plane = 0; plane < tunes.size(); ++plane)
    write(fmt::format("Q{}", plane + 1), tunes[plane]);
  const int pt_knob = system.lattice->pt_knob;
  if (stored.has(Dataset::tune) && pt_knob >= 0 && stored.catalog().order > 1) {
    const std::vector<double> series = stored.values(Dataset::tune);
    const auto terms = tune_terms(system.planes(), static_cast<int>(system.knobs.size()), 2);
    const auto term =
        std::ranges::find_if(terms, [&](const TuneTerm& each) { return each.powers[2 + pt_knob] == 1; });
    for (std::size_t plane = 0; plane < 2; ++plane)
      write(fmt::format("DQ{}", plane + 1), series[plane * series.size() / 2 + (term - terms.begin())]);
  }
  for (const double value : values_if_stored(stored, Dataset::momentum_compaction)) write("ALFA", value);
  for (const double value : values_if_stored(stored, Dataset::circumference)) write("LENGTH", value);
}

// A single point of the grid has its own values in the header.
void write_tfs_header(std::ostream& out, const Archive& archive, const Selection& selection,
                      std::string_view type, const std::vector<TfsColumn>& columns) {
  std::set<std::string> used;
  const auto text = [&](const std::string& name, std::string_view value) {
    out << fmt::format("@ {:<16} %s \"{}\"\n", unused_name(name, used), value);
  };
  const auto number = [&](const std::string& name, double value) {
    out << fmt::format("@ {:<16} %le {}\n", unused_name(name, used), tfs_number(value));
  };
  const System& system = archive.study().problem.system;
  text("NAME", type);
  text("TYPE", type);
  text("ORIGIN", "tunescan " + archive.provenance().version);
  if (system.is_lattice()) text("SEQUENCE", in_capitals(system.lattice->sequence));
  if (selection.points() == 1) {
    const StoredCase stored(archive, selection.first());
    text("STATUS", name(stored.status()));
    if (system.is_lattice()) write_ring_summary(system, stored, number);
    const std::vector<double> position = coordinates(archive.study(), selection.first());
    for (std::size_t i = 0; i < position.size(); ++i)
      number(grid_axes(archive.study())[i]->name, position[i]);
  }
  used.clear();
  std::string types = "$";
  out << '*';
  for (const TfsColumn& column : columns) {
    out << ' ' << unused_name(column.name, used);
    types += column.type == TfsType::text ? " %s" : column.type == TfsType::integer ? " %d" : " %le";
  }
  out << '\n' << types << '\n';
}

// Columns that one dataset has at the start of the ring, and another at the observed elements.
struct OpticsColumns {
  std::vector<std::string> names;
  std::optional<Dataset> at_start;  // else they are 0 there
  Dataset observed;
};

std::vector<OpticsColumns> optics_columns(const Archive& archive, int order) {
  const System& system = archive.study().problem.system;
  const auto by_plane = [&](const std::string& stem) {
    std::vector<std::string> names{stem + "X", stem + "Y", stem + "T"};
    names.resize(system.planes());
    return names;
  };
  std::vector<std::string> orbit;
  for (const std::string& variable : system.variables) orbit.push_back(in_capitals(variable));
  std::vector<OpticsColumns> groups{
      {{"S"}, std::nullopt, Dataset::observed_s},
      {by_plane("BET"), Dataset::twiss_beta, Dataset::observed_beta},
      {by_plane("ALF"), Dataset::twiss_alpha, Dataset::observed_alpha},
      {by_plane("MU"), std::nullopt, Dataset::observed_phase},
      {orbit, Dataset::fixed_point, Dataset::observed_orbit},
      {{"DX", "DPX", "DY", "DPY"}, Dataset::dispersion, Dataset::observed_dispersion}};
  if (const Quantity* rdt = archive.find(order, Dataset::observed_rdt)) {
    OpticsColumns& group = groups.emplace_back(OpticsColumns{{}, Dataset::rdt, Dataset::observed_rdt});
    const std::map<std::string, Labels> labels = make_labels(archive, order);
    for (std::string term : labels.at(rdt->dimensions[1]).names) {
      std::ranges::replace(term, ' ', '_');
      group.names.insert(group.names.end(), {in_capitals(term) + "REAL", in_capitals(term) + "IMAG"});
    }
  }
  return groups;
}

void write_optics_rows(std::ostream& out, const Archive& archive, Case chosen, bool with_axes,
                       const std::vector<OpticsColumns>& groups) {
  const lattice::Lattice& ring = *archive.study().problem.system.lattice;
  const StoredCase stored(archive, chosen);
  std::vector<std::string> rows{fmt::format(R"( "{}$START" "MARKER")", in_capitals(ring.sequence))};
  for (const lattice::Observed& observed : ring.observed) {
    const lattice::Place& place = ring.places[observed.place];
    rows.push_back(in_capitals(fmt::format(R"( "{}" "{}")", observed.label, place.kind)));
  }
  for (const OpticsColumns& group : groups) {
    std::vector<double> values(group.names.size(), group.at_start ? da::not_a_number : 0);
    if (group.at_start && stored.has(*group.at_start)) values = stored.values(*group.at_start);
    const std::vector<double> along = values_if_stored(stored, group.observed);
    values.insert(values.end(), along.begin(), along.end());
    for (std::size_t i = 0; i < values.size(); ++i)
      rows[i / group.names.size()] += " " + tfs_number(values[i]);
  }
  std::string end;
  for (const double value : coordinates(archive.study(), chosen)) end += " " + tfs_number(value);
  end += fmt::format(" \"{}\"", name(stored.status()));
  for (const std::string& row : rows) out << row << (with_axes ? end : "") << '\n';
}

}  // namespace

void write_tfs(std::ostream& out, const Archive& archive, const Selection& selection,
               const std::string& quantity) {
  const LongTable table(archive, quantity, " ", "\"");
  write_tfs_header(out, archive, selection, in_capitals(quantity), table.columns());
  table.write_rows(out, selection);
}

void write_optics_tfs(std::ostream& out, const Archive& archive, const Selection& selection) {
  const int order = selection.first().order;
  const std::vector<OpticsColumns> groups = optics_columns(archive, order);
  std::vector<TfsColumn> columns{{"NAME", TfsType::text}, {"KEYWORD", TfsType::text}};
  for (const OpticsColumns& group : groups) {
    for (const std::string& name : group.names) columns.push_back({name, TfsType::number});
  }
  const bool with_axes = selection.points() > 1;
  if (with_axes) {
    for (const Axis* axis : grid_axes(archive.study())) columns.push_back({axis->name, TfsType::number});
    columns.push_back({"status", TfsType::text});
  }
  write_tfs_header(out, archive, selection, "TWISS", columns);
  for (std::uint64_t index = 0; index < selection.size() && out; ++index) {
    if (selection[index].order == order) write_optics_rows(out, archive, selection[index], with_axes, groups);
  }
}

}  // namespace tunescan::engine
