#include "engine/config/lattice_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/lattice/reader.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

bool has_cavities(const System& system, const Setting& list) {
  std::vector<std::string> names{"x", "px", "y", "py", "t", "pt"};
  names.resize(system.variables.size() == 6 ? 6 : 4);
  if (!std::ranges::equal(system.variables, names, {}, lower_case)) {
    list.fail(
        R"(the variables of a lattice are ["x", "px", "y", "py"], or with cavities those and "t", "pt")");
  }
  return names.size() == 6;
}

lattice::Slicing read_slicing(const Setting& table) {
  constexpr int most_slices = 10'000;
  table.allow_only({"order", "slices"});
  const double order = table.at("order").whole();
  const double slices = table.at("slices").whole();
  if (order != 2 && order != 4 && order != 6)
    table.at("order").fail(table.at("order").path + " must be 2, 4 or 6");
  if (slices < 1 || slices > most_slices)
    table.at("slices").fail(fmt::format("{} must be from 1 to {}", table.at("slices").path, most_slices));
  return {static_cast<int>(order), static_cast<int>(slices)};
}

lattice::AxisRange range_of(const Axis& axis) {
  const auto [low, high] =
      std::ranges::minmax(axis.listed.empty() ? std::vector{axis[0], axis[axis.size - 1]} : axis.listed);
  return {low, high, axis.size};
}

bool has_voltage(const lattice::Lattice& ring) {
  using lattice::Motion;
  return std::ranges::any_of(ring.elements, [](const lattice::Element& element) {
    const Motion first = element.stages.empty() ? Motion::drift : element.stages.front().motion;
    return first == Motion::rf_kick || first == Motion::rf_body || first == Motion::matrix;
  });
}

void check_lattice_name(const std::string& name, const Setting& setting, const System& system) {
  constexpr std::size_t longest = 200;
  const auto is_plain = [](std::string_view part) {
    return !part.empty() && !is_digit(part.front()) && part.front() != '.' &&
           part.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.$") == part.npos;
  };
  const std::string lower = lower_case(name);
  const std::size_t arrow = lower.find("->");
  if (name.size() > longest || !is_plain(lower.substr(0, arrow)) ||
      (arrow != lower.npos && !is_plain(lower.substr(arrow + 2))))
    setting.fail(cited(name) + R"( is not the name of a MAD-X variable, nor an attribute such as "sf->k2")");
  if (std::ranges::count(system.variables, lower, lower_case) > 0)
    setting.fail(cited(name) + " is a variable of the map, so it cannot be an axis or a knob");
}

}  // namespace

void check_lattice_axis(const Setting& axis, const System& system) {
  check_lattice_name(axis.key, axis, system);
  if (axis.type != Setting::Type::table || axis.form != Setting::Form::scattered || axis.items.empty())
    return;
  if (axis.find("from") == nullptr && axis.find("to") == nullptr && axis.find("count") == nullptr)
    axis.fail(
        fmt::format(R"(a name with a dot needs quotes, as in "{}.{}")", axis.key, axis.items.front().key));
}

std::string lattice_knob(const Setting& entry, const System& system) {
  check_lattice_name(entry.text(), entry, system);
  const auto axis = std::ranges::find(system.parameters, lower_case(entry.text()), lower_case);
  return axis == system.parameters.end() ? entry.text() : *axis;
}

void read_lattice_files(Study& study, const Setting& root, const std::vector<const Setting*>& parameters) {
  System& system = study.problem.system;
  const Setting& table = root.at("system");
  const Setting& file = table.at("lattice");
  lattice::Request request{file.text(), {"", file.place}, has_cavities(system, table.at("variables"))};
  if (const Setting* sequence = table.find("sequence"))
    request.sequence = {sequence->text(), sequence->place};
  if (const Setting* integrator = table.find("integrator")) request.slicing = read_slicing(*integrator);
  for (const Setting* parameter : parameters)
    request.parameters.push_back({parameter->key, parameter->key_place});
  for (std::size_t k = 0; k < system.knobs.size(); ++k)
    request.knobs.push_back({system.knobs[k], table.at("knobs").entries()[k].place});
  for (const Axis& axis : study.parameters) request.axes.push_back(range_of(axis));
  const Setting* output = root.find("output");
  if (const Setting* observe = output != nullptr ? output->find("observe") : nullptr) {
    for (const Setting& entry : observe->entries()) request.observe.push_back({entry.text(), entry.place});
  }
  if (!study.inputs.has(request.file))
    file.fail("there is no file " + cited(study.inputs.shown(request.file)));
  system.lattice = lattice::read_lattice(request, study.inputs, study.warnings);
  if (request.bunched && !has_voltage(*system.lattice)) {
    table.at("variables")
        .fail(
            "the ring has no cavity with a voltage, so t and pt do not oscillate; leave them out, and make "
            "pt a knob");
  }
}

}  // namespace tunescan::engine
