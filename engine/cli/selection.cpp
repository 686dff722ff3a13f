#include "engine/cli/selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "engine/archive/grid.hpp"
#include "engine/cli/options.hpp"
#include "engine/expression/expression.hpp"
#include "engine/scan/tasks.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

std::vector<std::string> conditions_in(const std::vector<std::string>& where) {
  std::vector<std::string> conditions = split_at_commas(where);
  // Before any value is looked up, or the first half of a decimal comma would be reported as off the grid.
  for (const std::string& condition : conditions) {
    if (condition.find('=') != std::string::npos) continue;
    throw InputError("--where", "expected AXIS=VALUE between commas, not '" + condition +
                                    "'; a number takes a decimal point");
  }
  return conditions;
}

std::uint64_t nearest_position(const Axis& axis, da::DoubleDouble value) {
  std::uint64_t low = 0;
  std::uint64_t high = axis.size - 1;
  // A range is monotonic, and may be too long to walk.
  while (axis.listed.empty() && high - low > 1) {
    const std::uint64_t middle = low + (high - low) / 2;
    ((axis[middle] < value) == (axis.first < axis.last) ? low : high) = middle;
  }
  std::uint64_t best = low;
  for (std::uint64_t i = low; i <= high; ++i) {
    if (abs(axis[i] - value) < abs(axis[best] - value)) best = i;
  }
  return best;
}

std::uint64_t position_of(const Axis& axis, const std::string& text) {
  constexpr double tolerance = 1e-9;  // ten digits are enough to name a value
  const da::DoubleDouble value = constant_value(text, "--where " + axis.name);
  const std::uint64_t position = nearest_position(axis, value);
  if (abs(axis[position] - value) > tolerance * abs(value)) {
    throw InputError("--where", fmt::format("{0} = {1} is not on the grid; the nearest is {0} = {2}",
                                            axis.name, text, axis[position].hi));
  }
  return position;
}

}  // namespace

Selection::Selection(const Study& study, const std::vector<std::string>& where)
    : study_(study), positions_(grid_axes(study).size()), orders_(study.problem.orders) {
  std::vector<std::string> seen;
  for (const std::string& condition : conditions_in(where)) {
    const std::size_t equals = condition.find('=');
    const std::string name(trimmed(condition.substr(0, equals)));
    if (std::count(seen.begin(), seen.end(), name) > 0) throw InputError("--where", name + " is given twice");
    seen.push_back(name);
    narrow(name, std::string(trimmed(condition.substr(equals + 1))));
  }
}

void Selection::narrow(const std::string& name, const std::string& value) {
  if (name == "order") {
    const Axis orders{name, orders_.size(), {orders_.begin(), orders_.end()}};
    orders_ = {orders_[position_of(orders, value)]};
    return;
  }
  std::vector<std::string> names;
  for (const Axis* axis : grid_axes(study_)) {
    if (axis->name == name) {
      positions_[names.size()] = position_of(*axis, value);
      return;
    }
    names.push_back(axis->name);
  }
  names.emplace_back("order");
  throw InputError("--where", "there is no axis '" + name + "'" + suggestion(name, names));
}

std::uint64_t Selection::points() const {
  const std::vector<const Axis*> axes = grid_axes(study_);
  std::uint64_t count = 1;
  for (std::size_t i = 0; i < axes.size(); ++i) count *= positions_[i] ? 1 : axes[i]->size;
  return count;
}

Case Selection::operator[](std::uint64_t index) const {
  const std::vector<const Axis*> axes = grid_axes(study_);
  Case chosen{0, orders_[index % orders_.size()]};
  index /= orders_.size();
  std::uint64_t stride = 1;
  for (std::size_t i = axes.size(); i-- > 0; stride *= axes[i]->size) {
    chosen.number += stride * positions_[i].value_or(index % axes[i]->size);
    if (!positions_[i]) index /= axes[i]->size;
  }
  return chosen;
}

Case Selection::only() const {
  const std::vector<const Axis*> axes = grid_axes(study_);
  std::vector<std::string> open;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (!positions_[i] && axes[i]->size > 1)
      open.push_back(fmt::format("{}={}", axes[i]->name, (*axes[i])[0].hi));
  }
  if (!open.empty()) {
    throw InputError(fmt::format("this needs one case; choose it by adding, for example, --where {}",
                                 fmt::join(open, ",")));
  }
  return first();
}

Row row_of(const Study& study, Case chosen) {
  return RowCutter(study, {}, {}).rows({chosen.number, 1}).front();
}

std::vector<double> coordinates(const Study& study, Case chosen) {
  const std::vector<std::uint64_t> position = grid_position(study, chosen.number);
  std::vector<double> values;
  for (const Axis* axis : grid_axes(study)) values.push_back((*axis)[position[values.size()]].hi);
  return values;
}

std::string describe(const Study& study, Case chosen) {
  const std::vector<const Axis*> axes = grid_axes(study);
  const std::vector<double> values = coordinates(study, chosen);
  std::string text;
  for (std::size_t i = 0; i < axes.size(); ++i) text += fmt::format("{} = {}, ", axes[i]->name, values[i]);
  return text + fmt::format("order = {}", chosen.order);
}

}  // namespace tunescan::engine
