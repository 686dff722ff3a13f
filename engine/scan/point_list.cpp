#include "engine/scan/point_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/archive/grid.hpp"
#include "engine/dynamics/scanned_maps.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

void require_axis(const std::string& name, const std::vector<std::string>& axes) {
  if (std::ranges::count(axes, name) > 0) return;
  if (name == "time") throw InputError("this system takes no time axis");
  throw InputError(fmt::format("only the axes of [scan] can be set, and {} is none{}", cited(name),
                               axes.empty() ? "" : suggestion(name, axes)));
}

void require_map_files(const Study& study, const PointList& points) {
  const System& system = study.problem.system;
  if (!system.scanned_maps) return;
  for (const ScannedMaps::Key& key : system.scanned_maps->keys()) {
    const std::size_t axis = system.graph[key.parameter].slot - system.variables.size();
    for (const double value : points.columns[axis].values) {
      if (key.indices.contains(value)) continue;
      throw InputError(fmt::format("{} = {} has no map file; only the values under [scan] have one",
                                   study.parameters[axis].name, value));
    }
  }
}

// Where a value lies along a range, from 0 to 1.
double share_of_range(const Axis& range, double value) {
  const auto position = [&](double x) { return range.logarithmic ? std::log(std::abs(x)) : x / 2; };
  return (position(value) - position(range.first.hi)) / (position(range.last.hi) - position(range.first.hi));
}

std::optional<DoubleDouble> value_in_range(const Axis& range, double value) {
  const double share = range.size == 1 ? 0 : share_of_range(range, value);
  if (!(share >= 0 && share <= 1)) return std::nullopt;
  const auto nearest = static_cast<std::uint64_t>(std::round(share * static_cast<double>(range.size - 1)));
  const DoubleDouble exact = range[nearest];
  return exact.hi == value ? std::optional(exact) : std::nullopt;
}

}  // namespace

PointList list_points(const Study& study, const std::map<std::string, std::vector<double>>& given) {
  const std::vector<const Axis*> axes = grid_axes(study);
  std::vector<std::string> names(axes.size());
  std::ranges::transform(axes, names.begin(), &Axis::name);
  PointList points;
  std::string counted_by;
  for (const auto& [name, values] : given) {
    require_axis(name, names);
    const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
    if (bad != values.end()) {
      throw InputError(fmt::format("{} must be finite, not {} (point {})", name, *bad, bad - values.begin()));
    }
    if (values.size() == 1) continue;
    if (!counted_by.empty() && values.size() != points.count) {
      throw InputError(
          fmt::format("{} has {} values, but {} has {}", name, values.size(), counted_by, points.count));
    }
    points.count = values.size();
    counted_by = name;
  }
  for (const Axis* axis : axes) {
    if (const auto found = given.find(axis->name); found != given.end()) {
      points.columns.push_back({found->second});
    } else if (axis->size == 1) {
      points.columns.push_back({{&axis->first.hi, 1}});
    } else {
      throw InputError(fmt::format("{0} has {1} values in the study; choose by adding, for example, {0}={2}",
                                   axis->name, axis->size, axis->first.hi));
    }
  }
  require_map_files(study, points);
  return points;
}

std::vector<std::size_t> row_starts(const Study& study, const PointList& points, std::size_t longest_row) {
  const auto parameters = std::span(points.columns).first(study.parameters.size());
  std::vector<std::size_t> starts;
  for (std::size_t point = 0; point < points.count; ++point) {
    const auto stays = [&](const PointColumn& column) { return column[point] == column[point - 1]; };
    if (point == 0 || !study.time || point - starts.back() >= longest_row ||
        !std::ranges::all_of(parameters, stays))
      starts.push_back(point);
  }
  starts.push_back(points.count);
  return starts;
}

RowMaker::RowMaker(const Study& study) : axes_(grid_axes(study)), parameters_(study.parameters.size()) {
  for (const Axis* axis : axes_) {
    auto& values = listed_.emplace_back();
    for (const DoubleDouble value : axis->listed) values.emplace(value.hi, value);
  }
}

DoubleDouble RowMaker::meant(std::size_t axis, double value) const {
  if (value == 0) return 0;
  if (const auto found = listed_[axis].find(value); found != listed_[axis].end()) return found->second;
  if (listed_[axis].empty()) {
    if (const std::optional<DoubleDouble> exact = value_in_range(*axes_[axis], value)) return *exact;
  }
  return da::parse_double_double(fmt::to_string(value)).value_or(value);
}

Row RowMaker::row(const PointList& points, std::size_t first, std::size_t end) const {
  Row row;
  row.parameters.reserve(parameters_);
  for (std::size_t axis = 0; axis < parameters_; ++axis)
    row.parameters.push_back(meant(axis, points.columns[axis][first]));
  row.times.resize(end - first, 1);
  for (std::size_t i = 0; axes_.size() > parameters_ && i < row.times.size(); ++i)
    row.times[i] = meant(parameters_, points.columns.back()[first + i]);
  return row;
}

}  // namespace tunescan::engine
