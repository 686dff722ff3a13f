#include "engine/config/map_selection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Terms that should be zero come out of other codes below this.
constexpr double negligible_term = 1e-10;

// A column is a variable of the file, counted from 0 here and from 1 for the user.
class Selector {
 public:
  Selector(const MapFile& file, const std::string& name, const System& system, const Setting& table)
      : file_(file),
        system_(system),
        table_(table),
        size_(static_cast<int>(system.variables.size())),
        file_name_("'" + name + "'") {
    choose_variables();
    choose_knobs();
  }

  void check_order(int order, const std::string& place) const {
    if (order > file_.table.order) {
      throw InputError(place, fmt::format("order {} is above that of {}; at most {} would fit", order,
                                          file_name_, file_.table.order));
    }
    for (const int column : columns_) {
      if (order <= file_.power_limits[column]) continue;
      throw InputError(
          place,
          fmt::format("order {0} needs every term of that degree, but {1} stops at degree {2} in its {3}; "
                      "at most order {2} would fit, unless the map is written with a higher PO or NO",
                      order, file_name_, file_.power_limits[column], described(column)));
    }
  }

  MapTable selected(int order) const {
    MapTable table{static_cast<int>(columns_.size()), order, std::vector<std::vector<MapTerm>>(size_)};
    for (int i = 0; i < size_; ++i) table.components[i] = selected_terms(i, order);
    return table;
  }

  // Of the pair after the variables, the energy stays constant and the other is the time. PTC has the energy
  // first, and so has minus t.
  std::vector<MapTerm> change_of_time(int order) const {
    const Setting& source = table_.at("map_file");
    if (file_.table.components.size() < size_ + 2) {
      source.fail(
          fmt::format("slip needs the energy and the time after the {} variables, and {} has no such pair; "
                      "a map in six variables needs four in system.variables, and its energy as a knob",
                      size_, file_name_));
    }
    const bool time_first = is_identity(size_ + 1);
    if (!time_first && !is_identity(size_))
      source.fail(fmt::format("slip needs a map without a cavity, but {} changes the energy", file_name_));
    const int column = time_first ? size_ : size_ + 1;
    std::vector<MapTerm> terms = selected_terms(column, order);
    if (terms.empty() || total_degree(terms.front().powers) > 0)
      terms.insert(terms.begin(), {std::vector<std::uint8_t>(columns_.size())});
    for (MapTerm& term : terms) {
      if (total_degree(term.powers) == 0 && column < file_.reference.size())
        term.value -= file_.reference[column];
      if (!time_first) term.value = -term.value;
    }
    return terms;
  }

  std::vector<std::string> doubts() const {
    std::vector<std::string> found;
    if (const int column = moving_column_that_matters(); column >= 0) {
      found.push_back(fmt::format(
          "{} moves its {}, as a cavity or coupling does, and that acts back on the {} variables; holding it "
          "at zero gives a map that is not the ring's, so list more variables or switch off what moves it",
          file_name_, described(column), size_));
    }
    constexpr double closure = 1e-6;  // codes stop their search for the orbit near 1e-8
    for (int i = 0; i < size_ && i < file_.reference.size(); ++i) {
      double image = 0;
      for (const MapTerm& term : file_.table.components[i]) {
        if (total_degree(term.powers) == 0) image = term.value.hi;
      }
      if (std::abs(image - file_.reference[i]) <= closure) continue;
      found.push_back(
          fmt::format("{} is not expanded about a closed orbit: its {} goes from {:.6g} to {:.6g}, which is "
                      "taken as the fixed point",
                      file_name_, described(i), file_.reference[i], image));
      break;
    }
    return found;
  }

 private:
  std::vector<MapTerm> selected_terms(int component, int order) const {
    std::vector<MapTerm> terms;
    for (const MapTerm& term : file_.table.components[component]) {
      MapTerm kept{{}, term.value, term.uncertainty};
      kept.powers.reserve(columns_.size());
      for (const int column : columns_) kept.powers.push_back(term.powers[column]);
      if (total_degree(kept.powers) == total_degree(term.powers) && total_degree(term.powers) <= order)
        terms.push_back(kept);
    }
    return terms;
  }

  // A variable that is left out, but does not stay zero and acts on those that are kept. Negative if none.
  int moving_column_that_matters() const {
    std::vector<bool> moving(file_.table.variables);
    for (const int column : columns_) moving[column] = true;
    const auto is_driven = [&](const MapTerm& term) {
      for (int v = 0; v < moving.size(); ++v) {
        if (term.powers[v] > 0 && !moving[v]) return false;
      }
      return total_degree(term.powers) > 0 && std::abs(term.value.hi) > negligible_term;
    };
    const auto& components = file_.table.components;
    const int images =
        std::min(static_cast<int>(components.size()), file_.table.variables - file_.parameters);
    for (int column = size_; column < images; ++column) {
      // PTC's sixth variable is the time only if there is an energy that changes; else it may be a parameter.
      const bool is_image = file_.tracked == 0 || column < file_.tracked || !stays_constant(column ^ 1);
      if (moving[column] || !is_image ||
          std::none_of(components[column].begin(), components[column].end(), is_driven))
        continue;
      moving[column] = true;
      const auto acts = [&](const MapTerm& term) { return term.powers[column] > 0 && is_driven(term); };
      for (int i = 0; i < size_; ++i) {
        if (std::any_of(components[i].begin(), components[i].end(), acts)) return column;
      }
      column = size_ - 1;  // it may drive one that was passed over
    }
    return -1;
  }

  void choose_variables() {
    const Setting& list = table_.at("variables");
    const int components = static_cast<int>(file_.table.components.size());
    const int variables = file_.table.variables - file_.parameters;
    if (size_ > components) {
      throw InputError(
          file_.end_place,
          fmt::format("the map ends after {} components, but {} at {} has {}; is the file cut off?",
                      components, list.path, list.place, size_));
    }
    if (size_ > variables) {
      list.fail(fmt::format(
          "{} has {} names, but {} has only {} variables; make a fifth one, such as delta, a knob", list.path,
          size_, file_name_, variables));
    }
    for (int i = 0; i < size_; ++i) {
      const int named = column_named(system_.variables[i]);
      if (named >= 0 && file_.names[i] != file_.names[named]) {
        list.items[i].fail(
            fmt::format("the variables must be the file's first, in its order, but {} is its {}",
                        cited(system_.variables[i]), described(named)));
      }
      columns_.push_back(i);
    }
  }

  void choose_knobs() {
    const Setting* numbers = table_.find("knob_columns");
    if (numbers != nullptr && numbers->entries().size() != system_.knobs.size()) {
      numbers->fail(
          fmt::format("{} needs one number for each of the {} knobs", numbers->path, system_.knobs.size()));
    }
    for (std::size_t k = 0; k < system_.knobs.size(); ++k) {
      const Setting& source = (numbers != nullptr ? *numbers : table_.at("knobs")).entries()[k];
      const std::string knob = "the knob " + cited(system_.knobs[k]);
      const int named = column_named(system_.knobs[k]);
      const int implied = named >= 0 ? named : columns_.back() + 1;
      const double number = numbers != nullptr ? source.whole() : implied + 1;
      if (number < 1 || number > file_.table.variables) {
        source.fail(fmt::format("{} would be variable {}, but {} has variables 1 to {}", knob, number,
                                file_name_, file_.table.variables));
      }
      const int column = static_cast<int>(number) - 1;
      if (std::find(columns_.begin(), columns_.end(), column) != columns_.end()) {
        source.fail(
            fmt::format("{} would be the file's {}, which is in use already", knob, described(column)));
      }
      if (matters(column) && !stays_constant(column)) {
        source.fail(fmt::format(
            "{} would be the file's {}, which the map changes; a knob must stay constant, so make it "
            "one of the variables, or switch off what changes it",
            knob, described(column)));
      }
      if (numbers == nullptr && named < 0 && k + 1 == system_.knobs.size()) reject_idle(column, knob, source);
      columns_.push_back(column);
    }
  }

  // The fifth variable of MAD-NG and COSY is the time, and taking it for the energy would give no
  // chromaticity.
  void reject_idle(int column, const std::string& knob, const Setting& source) const {
    if (matters(column)) return;
    for (int later = column + 1; later < file_.table.variables; ++later) {
      if (!matters(later)) continue;
      source.fail(
          fmt::format("{} would be the file's {}, on which the map does not depend; for its {}, put {} in "
                      "system.knob_columns",
                      knob, described(column), described(later), later + 1));
    }
  }

  bool matters(int column) const {
    const auto has_it = [column](const MapTerm& term) { return term.powers[column] > 0; };
    return std::any_of(file_.table.components.begin(), file_.table.components.begin() + size_,
                       [&](const auto& terms) { return std::any_of(terms.begin(), terms.end(), has_it); });
  }

  bool stays_constant(int column) const { return column >= file_.tracked || is_identity(column); }

  bool is_identity(int column) const {
    const auto& terms = file_.table.components[column];
    return std::all_of(terms.begin(), terms.end(), [column](const MapTerm& term) {
      const bool own =
          total_degree(term.powers) == 1 && column < term.powers.size() && term.powers[column] == 1;
      const double identity = own ? 1 : 0;
      return total_degree(term.powers) == 0 || std::abs(term.value.hi - identity) < negligible_term;
    });
  }

  // Negative if the file has no variable of that name.
  int column_named(const std::string& name) const {
    const auto found = std::find(file_.names.begin(), file_.names.end(), lower_case(name));
    return found == file_.names.end() ? -1 : static_cast<int>(found - file_.names.begin());
  }

  std::string described(int column) const {
    const std::string name = column < file_.names.size() ? " (" + cited(file_.names[column]) + ")" : "";
    return fmt::format("variable {}{}", column + 1, name);
  }

  const MapFile& file_;
  const System& system_;
  const Setting& table_;
  int size_;
  std::string file_name_;
  std::vector<int> columns_;  // of the variables, then of the knobs
};

}  // namespace

SelectedMap select_map(const MapFile& file, const std::string& name, const MapRequest& request) {
  const Selector selector(file, name, request.system, request.table);
  selector.check_order(request.order, request.order_place);
  SelectedMap selected{selector.selected(request.order), selector.doubts()};
  if (request.timed) selected.table.change_of_time = selector.change_of_time(request.order);
  return selected;
}

}  // namespace tunescan::engine
