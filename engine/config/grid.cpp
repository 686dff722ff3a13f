#include "engine/config/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>
#include <set>

#include "engine/config/override.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

constexpr double max_coefficients = 1e8;

// A fault of a whole range is the fault of an override that changed part of it.
const std::string& range_place(const Setting& range) {
  for (const Setting& member : range.items) {
    if (is_override(member.place)) return member.place;
  }
  return range.place;
}

[[noreturn]] void fail_range(const Setting& range, const std::string& cause) {
  throw InputError(range_place(range), range.path + " " + cause);
}

void set_size(Axis& axis, const Setting& range, double size) {
  if (!(size <= max_axis_size)) {
    fail_range(
        range,
        fmt::format("has {:.3g} values; at most {:.0e} would fit on an axis, and {:.0e} cases in a study",
                    size, max_axis_size, max_cases));
  }
  axis.size = static_cast<std::uint64_t>(size);
}

void count_range(Axis& axis, const Setting& range, const Setting& count) {
  const double size = count.whole();
  if (size < 1) count.fail(fmt::format("{} is an empty range: count must be at least 1", range.path));
  if (size == 1 && axis.first != axis.last)
    fail_range(range, "cannot include both of its ends with count = 1");
  set_size(axis, range, size);
}

void step_range(Axis& axis, const Setting& range, const Setting& step) {
  const DoubleDouble width = step.constant();
  if (axis.logarithmic) fail_range(range, "has logarithmic spacing, which needs count instead of step");
  if (width.hi == 0) step.fail(step.path + " cannot be zero");
  const double steps = axis.last.hi / width.hi - axis.first.hi / width.hi;
  const double exact = std::isfinite(steps) ? ((axis.last - axis.first) / width).hi : steps;
  if (exact < 0) fail_range(range, "is an empty range: its step leads away from 'to'");
  // A step such as 0.333333333333 is meant to reach the end.
  const bool reaches_end = std::round(exact) > 0 && std::abs(exact - std::round(exact)) < 1e-9;
  const double intervals = reaches_end ? std::round(exact) : std::floor(exact);
  set_size(axis, range, intervals + 1);
  if (!reaches_end) axis.last = axis.first + width * intervals;
}

// An archive labels its axes with doubles, and a label that repeats selects nothing.
void check_resolution(const Axis& axis, const Setting& range) {
  if (axis.size == 1) return;
  if (axis.first.hi == axis.last.hi) fail_range(range, "repeats one value: 'from' and 'to' are equal");
  for (const auto& [end, inner] :
       {std::pair<std::uint64_t, std::uint64_t>{0, 1}, {axis.size - 1, axis.size - 2}}) {
    const double resolution = std::max(2 * DBL_EPSILON * std::abs(axis[end].hi), DBL_MIN);
    if (axis.size > 2 && !(std::abs(axis[end].hi - axis[inner].hi) > resolution)) {
      fail_range(range, "has values closer than a double can tell apart; use fewer, or scan an offset");
    }
  }
}

void read_range(Axis& axis, const Setting& range) {
  range.allow_only({"from", "to", "count", "step", "spacing"});
  axis.first = range.at("from").constant();
  axis.last = range.at("to").constant();
  const Setting* spacing = range.find("spacing");
  axis.logarithmic = spacing != nullptr && spacing->choice({"linear", "log"}) == 1;
  if (axis.logarithmic &&
      (axis.first.hi == 0 || axis.last.hi == 0 || (axis.first.hi < 0) != (axis.last.hi < 0))) {
    fail_range(range, "has logarithmic spacing, so it cannot reach or cross zero");
  }
  const Setting* count = range.find("count");
  const Setting* step = range.find("step");
  if (count != nullptr && step != nullptr) fail_range(range, "has both count and step; give one");
  if (count != nullptr) {
    count_range(axis, range, *count);
  } else if (step != nullptr) {
    step_range(axis, range, *step);
  } else if (range.key == "order") {
    step_range(axis, range, {.type = Setting::Type::number, .number = 1});
  } else {
    fail_range(range, "needs count or step");
  }
  check_resolution(axis, range);
}

// "[0,5, 1,25]" is valid TOML, but four whole numbers are not what it means.
bool has_decimal_commas(const Setting& list) {
  if (list.key == "order" || list.items.size() < 4 || list.items.size() % 2 != 0) return false;
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    const Setting& item = list.items[i];
    const bool touches_previous = i > 0 && item.begin == list.items[i - 1].end + 1;
    const bool is_integer =
        item.type == Setting::Type::number && item.content.text.find('.') == std::string::npos;
    if (!is_integer || touches_previous != (i % 2 == 1)) return false;
  }
  return true;
}

void read_list(Axis& axis, const Setting& list) {
  if (list.entries().empty()) list.fail(list.path + " is an empty list; give at least one value");
  if (has_decimal_commas(list)) {
    list.fail(cited(list.content.text) +
              " seems to have decimal commas; write points, or a space after every comma");
  }
  std::set<double> seen;
  for (const Setting& entry : list.entries()) {
    const DoubleDouble value = entry.constant();
    if (!seen.insert(value.hi).second)
      entry.fail(fmt::format("{} has the value {} twice", list.path, value.hi));
    axis.listed.push_back(value.hi == 0 ? DoubleDouble(0) : value);
  }
  axis.size = axis.listed.size();
  axis.first = axis.listed.front();
  axis.last = axis.listed.back();
}

Axis read_axis(const Setting& setting) {
  Axis axis{.name = setting.key};
  if (setting.type == Setting::Type::table) {
    read_range(axis, setting);
  } else {
    read_list(axis, setting);
  }
  return axis;
}

int checked_order(double order, int variables, const std::string& place) {
  if (order != std::round(order))
    throw InputError(place, fmt::format("order {} is not a whole number", order));
  if (order < 1)
    throw InputError(place, fmt::format("order {} is too low; the lowest is 1, the linear map", order));
  int highest = da::max_order;
  while (highest > 1 && da::monomial_count(variables, highest) > max_coefficients) --highest;
  if (order > highest) {
    throw InputError(
        place,
        fmt::format("order {} is too high; in {} variables at most order {} would fit, if memory allows",
                    order, variables, highest));
  }
  return static_cast<int>(order);
}

std::vector<int> read_orders(const Setting& scan, int variables) {
  for (const Setting& member : scan.members()) {
    if (scan.find("order") != nullptr) break;
    if (nearest_name(member.key, {"order"}))
      member.fail("scan has no order, but " + cited(member.key) + suggestion(member.key, {"order"}));
  }
  const Setting& setting = scan.at("order");
  const Axis axis = read_axis(setting);
  const auto place = [&](std::uint64_t i) {
    return axis.listed.empty() ? range_place(setting) : setting.entries()[i].place;
  };
  checked_order(axis.last.hi, variables, place(axis.size - 1));
  std::vector<int> orders;
  for (std::uint64_t i = 0; i < axis.size; ++i)
    orders.push_back(checked_order(axis[i].hi, variables, place(i)));
  std::sort(orders.begin(), orders.end());
  return orders;
}

}  // namespace

std::vector<const Setting*> parameter_settings(const Setting& scan) {
  std::vector<const Setting*> parameters;
  for (const Setting& member : scan.members()) {
    const std::string lower = lower_case(member.key);
    if (lower != "order" && lower != "time") {
      parameters.push_back(&member);
    } else if (lower != member.key) {
      member.fail("unknown key " + cited(member.key) + " in scan" + suggestion(member.key, {lower}));
    }
    if (parameters.size() > max_parameters) {
      member.fail(fmt::format(
          "too many parameters; at most {} would fit, so move constants to [system.define]", max_parameters));
    }
  }
  return parameters;
}

Grid read_grid(const Setting& scan, int variables) {
  Grid grid{.orders = read_orders(scan, variables), .longest_place = scan.at("order").place};
  auto cases = static_cast<double>(grid.orders.size());
  std::string longest = "order";
  double longest_size = 1;
  for (const Setting& member : scan.members()) {
    if (member.key == "order") continue;
    Axis axis = read_axis(member);
    const auto size = static_cast<double>(axis.size);
    cases *= size;
    if (size > longest_size) {
      longest = member.key;
      longest_size = size;
      grid.longest_place = range_place(member);
    }
    if (member.key == "time") {
      grid.time = std::move(axis);
    } else {
      grid.parameters.push_back(std::move(axis));
    }
  }
  if (cases > max_cases) {
    const double fitting = std::floor(max_cases / (cases / longest_size));
    throw InputError(
        grid.longest_place,
        fmt::format("the grid has {:.3g} cases; at most {:.0e} would fit{}", cases, max_cases,
                    fitting < 1 ? "" : fmt::format(", which is {:.0f} values of {}", fitting, longest)));
  }
  return grid;
}

}  // namespace tunescan::engine
