#include "engine/config/file_grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "engine/config/name_pattern.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

constexpr double max_grid_files = 1e6;

// How well a name states a value, from best to worst.
enum class Fit { as_written, exact, noisy, rounded, coarse };

struct Reading {
  std::size_t index = 0;  // on the axis
  Fit fit = Fit::as_written;
  double distance = 0;  // relative
};

// One field of the name, and the values of its axis.
class NameField {
 public:
  NameField(const NamePiece& piece, const Axis& axis, const Setting& pattern, const Setting& values)
      : by_format_(!piece.format.empty()) {
    for (std::size_t i = 0; i < axis.size; ++i) {
      const double value = axis[i].hi;
      indices_.emplace(value, i);
      scale_ = std::max(scale_, std::abs(value));
      const bool written = !axis.listed.empty() && number_in_name(values.entries()[i].content.text);
      std::optional<std::string> text = written ? values.entries()[i].content.text : fmt::to_string(value);
      if (by_format_) text = formatted(value, piece.format);
      if (!text) {
        pattern.fail(fmt::format(
            "the format {} cannot spell {} = {}; formats are such as .2f, .1e, g and, for whole numbers, 03d",
            cited(piece.format), axis.name, value));
      }
      spellings_.push_back(*text);
      if (!written && !by_format_) continue;
      if (const auto [earlier, added] = as_written_.emplace(*text, i); !added) {
        pattern.fail(fmt::format("the format {} spells both {} = {} and {} as {}", cited(piece.format),
                                 axis.name, axis[earlier->second].hi, value, *text));
      }
    }
  }

  const std::string& spelling(std::size_t index) const { return spellings_[index]; }

  std::optional<Reading> read(std::string_view text) const {
    if (const auto found = as_written_.find(text); found != as_written_.end()) return Reading{found->second};
    const std::optional<SpelledNumber> number = by_format_ ? std::nullopt : number_in_name(text);
    if (!number) return std::nullopt;
    auto nearest = indices_.lower_bound(number->value);
    if (nearest == indices_.end() ||
        (nearest != indices_.begin() &&
         number->value - std::prev(nearest)->first < nearest->first - number->value)) {
      --nearest;
    }
    const auto [value, index] = *nearest;
    const double distance = std::abs(number->value - value);
    const std::optional<Fit> fit = fit_of(*number, value, distance);
    if (!fit) return std::nullopt;
    return Reading{index, *fit, distance / (value == 0 ? std::max(scale_, 1.0) : std::abs(value))};
  }

 private:
  std::optional<Fit> fit_of(const SpelledNumber& number, double value, double distance) const {
    if (distance == 0) return Fit::exact;
    // Scripts that add up steps write 0.30000000000000004, and 5.55e-17 for zero.
    constexpr double noise = 1e-12;
    constexpr double noise_of_zero = 1e-15;
    if (distance <= (value == 0 ? noise_of_zero * scale_ : noise * std::abs(value))) return Fit::noisy;
    const double reach = number.rounding * (1 + 1e-6);  // a tie may round either way
    const auto rounded_to_it =
        std::distance(indices_.lower_bound(number.value - reach), indices_.upper_bound(number.value + reach));
    if (distance > reach || rounded_to_it != 1) return std::nullopt;
    constexpr int digits_of_printf = 6;
    if (number.digits >= digits_of_printf) return Fit::rounded;
    // A name must round 1/3. But k_0.12 is not the file of 0.123, whose own may be missing.
    const bool endless = number_in_name(fmt::format("{:.10g}", value)).value_or(number).value != value;
    return endless && number.digits > 1 ? std::optional(Fit::coarse) : std::nullopt;
  }

  bool by_format_;
  std::map<double, std::size_t> indices_;
  std::map<std::string, std::size_t, std::less<>> as_written_;
  std::vector<std::string> spellings_;
  double scale_ = 0;
};

// A name as far as it has been matched.
struct NameMatch {
  std::string name;
  std::map<int, std::size_t> position;  // by parameter
  std::pair<int, double> misfit;        // the sums of fits and distances
  bool coarse = false;
};

class FileFinder {
 public:
  FileFinder(const Setting& pattern, const Setting& scan, const std::vector<Axis>& axes,
             const InputFiles& inputs)
      : pattern_(pattern), axes_(axes), inputs_(inputs), pieces_(split_pattern(pattern.text())) {
    for (std::size_t i = 0; i + 1 < pieces_.size(); ++i)
      parameter_of_field_.push_back(parameter_named(pieces_[i].field));
    double points = 1;
    for (int parameter = 0; parameter < axes.size(); ++parameter) {
      if (std::count(parameter_of_field_.begin(), parameter_of_field_.end(), parameter) == 0) continue;
      parameters_.push_back(parameter);
      points *= static_cast<double>(axes[parameter].size);
    }
    if (points > max_grid_files) {
      pattern.fail(
          fmt::format("the grid needs {:.3g} map files; at most {:.0e} would fit", points, max_grid_files));
    }
    choices_.resize(static_cast<std::size_t>(points));
    for (std::size_t i = 0; i < parameter_of_field_.size(); ++i) {
      fields_.emplace_back(pieces_[i], axes[parameter_of_field_[i]], pattern, scan.at(pieces_[i].field));
    }
  }

  FileGrid find() {
    descend(0, pieces_[0].text, {});
    require_all();
    FileGrid grid{parameters_};
    for (std::size_t point = 0; point < choices_.size(); ++point) {
      const auto& [best, rival] = choices_[point];
      if (!rival.empty()) {
        pattern_.fail(
            fmt::format("both '{}' and '{}' are the map file for {}; remove one, or give a format as in {}",
                        inputs_.shown(best.name), inputs_.shown(rival), described(point), format_example()));
      }
      if (best.coarse && grid.warnings.empty()) {
        grid.warnings.push_back(fmt::format(
            "{}: names with rounded values are taken, such as '{}' for {}; a format as in {} says so",
            pattern_.place, best.name, described(point), format_example()));
      }
      grid.names.push_back(best.name);
    }
    return grid;
  }

 private:
  struct Choice {
    NameMatch best;     // without a name while there is none
    std::string rival;  // that fits as well
  };

  int parameter_named(const std::string& name) const {
    std::vector<std::string> names;
    for (const Axis& axis : axes_) {
      if (axis.name == name) return static_cast<int>(names.size());
      names.push_back(axis.name);
    }
    if (name == "order")
      pattern_.fail("{order} cannot be part of a map file's name: one file serves every order up to its own");
    pattern_.fail(fmt::format("there is no map file '{}', and {} is not a parameter in [scan]{}",
                              inputs_.shown(pattern_.text()), cited(name), suggestion(name, names)));
  }

  // `match` ends where a folder's name does. `text` is what remains before the field of this piece.
  void descend(std::size_t piece, std::string_view text, NameMatch match) {
    if (piece == fields_.size()) {
      match.name += text;
      if (inputs_.has(match.name)) offer(std::move(match));
      return;
    }
    const std::size_t folders = text.rfind('/') + 1;
    match.name += text.substr(0, folders);
    text.remove_prefix(folders);
    for (const std::string& entry : inputs_.entries(match.name)) {
      if (!entry.starts_with(text)) continue;
      NameMatch longer = match;
      longer.name += entry;
      match_field(piece, std::string_view(entry).substr(text.size()), longer);
    }
  }

  // `rest` is what remains of an entry of a folder, from the field of this piece on.
  void match_field(std::size_t piece, std::string_view rest, const NameMatch& match) {
    const std::string_view text = pieces_[piece + 1].text;
    const std::string_view in_entry = text.substr(0, text.find('/'));
    const bool ends_entry = piece + 1 == fields_.size() || in_entry.size() < text.size();
    for (std::size_t length = 1; length <= rest.size(); ++length) {
      const std::string_view after = rest.substr(length);
      if (ends_entry ? after != in_entry : !after.starts_with(in_entry)) continue;
      const std::optional<Reading> reading = fields_[piece].read(rest.substr(0, length));
      if (!reading) continue;
      NameMatch longer = match;
      if (longer.position.emplace(parameter_of_field_[piece], reading->index).first->second != reading->index)
        continue;
      longer.misfit.first += static_cast<int>(reading->fit);
      longer.misfit.second += reading->distance;
      longer.coarse = longer.coarse || reading->fit == Fit::coarse;
      if (ends_entry) {
        descend(piece + 1, text.substr(in_entry.size()), std::move(longer));
      } else {
        match_field(piece + 1, after.substr(in_entry.size()), longer);
      }
    }
  }

  void offer(NameMatch match) {
    std::size_t point = 0;
    for (const auto& [parameter, index] : match.position) point = point * axes_[parameter].size + index;
    if (const auto [earlier, added] = points_.emplace(match.name, point); earlier->second != point) {
      pattern_.fail(fmt::format(
          "'{}' can be the map file for {} and for {}; part the fields by other signs, or give formats as in "
          "{}",
          inputs_.shown(match.name), described(earlier->second), described(point), format_example()));
    }
    Choice& choice = choices_[point];
    if (choice.best.name.empty() || match.misfit < choice.best.misfit) {
      choice = {std::move(match), ""};
    } else if (match.misfit == choice.best.misfit && match.name != choice.best.name) {
      choice.rival = match.name;
    }
  }

  void require_all() const {
    constexpr std::size_t most_named = 8;
    std::vector<std::size_t> missing;
    std::vector<std::string> named;
    for (std::size_t point = 0; point < choices_.size(); ++point) {
      if (!choices_[point].best.name.empty()) continue;
      missing.push_back(point);
      if (missing.size() <= most_named) named.push_back("'" + inputs_.shown(plain_name(point)) + "'");
    }
    if (missing.empty()) return;
    std::string cause = fmt::format("there is no map file {} for {}", named[0], described(missing[0]));
    if (missing.size() > 1) {
      cause += fmt::format("; {} of the {} are missing, also {}{}", missing.size(), choices_.size(),
                           fmt::join(named.begin() + 1, named.end(), ", "),
                           missing.size() > most_named ? ", ..." : "");
    }
    pattern_.fail(fmt::format(
        "{}. Paths are relative to the config, and names that round their values need a format as in {}",
        cause, format_example()));
  }

  std::map<int, std::size_t> position_of(std::size_t point) const {
    std::map<int, std::size_t> position;
    for (std::size_t i = parameters_.size(); i-- > 0;) {
      const int parameter = parameters_[i];
      position[parameter] = point % axes_[parameter].size;
      point /= axes_[parameter].size;
    }
    return position;
  }

  std::string plain_name(std::size_t point) const {
    const std::map<int, std::size_t> position = position_of(point);
    std::string name;
    for (std::size_t i = 0; i < fields_.size(); ++i)
      name += pieces_[i].text + fields_[i].spelling(position.at(parameter_of_field_[i]));
    return name + pieces_.back().text;
  }

  std::string described(std::size_t point) const {
    std::vector<std::string> values;
    for (const auto& [parameter, index] : position_of(point)) {
      values.push_back(fmt::format("{} = {}", axes_[parameter].name, axes_[parameter][index].hi));
    }
    return fmt::to_string(fmt::join(values, ", "));
  }

  std::string format_example() const { return "{" + pieces_[0].field + ":.2f}"; }

  const Setting& pattern_;
  const std::vector<Axis>& axes_;
  const InputFiles& inputs_;
  std::vector<NamePiece> pieces_;
  std::vector<int> parameter_of_field_;
  std::vector<NameField> fields_;
  std::vector<int> parameters_;
  std::vector<Choice> choices_;
  std::map<std::string, std::size_t> points_;  // of the names that have matched
};

}  // namespace

FileGrid find_files(const Setting& pattern, const Setting& scan, const std::vector<Axis>& axes,
                    const InputFiles& inputs) {
  return FileFinder(pattern, scan, axes, inputs).find();
}

}  // namespace tunescan::engine
