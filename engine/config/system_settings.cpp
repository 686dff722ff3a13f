#include "engine/config/system_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/config/definitions.hpp"
#include "engine/config/lattice_settings.hpp"
#include "engine/config/map_settings.hpp"
#include "engine/config/names.hpp"
#include "engine/config/override.hpp"
#include "engine/config/system_kind.hpp"
#include "engine/expression/singularities.hpp"
#include "engine/results/catalog.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

class SystemReader {
 public:
  explicit SystemReader(const Setting& table) : table_(table), defining_(defining_setting(table)) {
    system_.kind = read_kind(table, defining_);
  }

  System read(const std::vector<const Setting*>& parameters) {
    if (rules_of(system_.kind).why_no_t.empty()) names_.claim("t", "the time", table_);
    read_variables(table_.at("variables"));
    for (const Setting* parameter : parameters) add_parameter(*parameter);
    if (const Setting* knobs = table_.find("knobs")) read_knobs(*knobs);
    if (system_.series_variables() > da::max_variables) {
      table_.at("variables")
          .fail(fmt::format("the map has {} variables, knobs included; at most {} would fit",
                            system_.series_variables(), da::max_variables));
    }
    if (const Setting* angles = table_.find("angles")) read_angles(*angles);
    make_scope();
    read_expressions();
    return std::move(system_);
  }

 private:
  void read_variables(const Setting& list) {
    if (list.type != Setting::Type::list) list.fail_type(R"(a list such as ["q", "p"])");
    for (const Setting& entry : list.items)
      system_.variables.push_back(names_.claim(entry.text(), "a variable", entry));
    if (list.items.empty() || list.items.size() % 2 != 0) {
      list.fail(
          fmt::format("{} needs pairs, q1, p1, q2, p2, ..., and has {} names", list.path, list.items.size()));
    }
  }

  void add_parameter(const Setting& setting) {
    const std::string& name = setting.key;
    if (system_.is_lattice()) {
      check_lattice_axis(setting, system_);
    } else {
      names_.claim(name, "a parameter", setting);
    }
    if (name == "t") setting.fail("'t' cannot be the name of a parameter; did you mean 'time'?");
    if (std::find(reserved_.begin(), reserved_.end(), name) != reserved_.end()) {
      setting.fail(cited(name) +
                   " cannot be the name of a parameter: the archive has a dataset of that name");
    }
    system_.parameters.push_back(name);
  }

  void read_knobs(const Setting& list) {
    const auto has = [](const std::vector<std::string>& names, const std::string& name) {
      return std::find(names.begin(), names.end(), name) != names.end();
    };
    for (const Setting& entry : list.entries()) {
      if (system_.is_lattice()) {
        system_.knobs.push_back(lattice_knob(entry, system_));
        continue;
      }
      const std::string& name = entry.text();
      // A parameter that chooses the map file may be a knob within each file too.
      if (system_.is_tabulated() && !names_map_files(table_, name)) {
        names_.claim(name, "a knob of the map file", entry);
      } else if (!has(system_.parameters, name)) {
        entry.fail("the knob " + cited(name) + " is not a parameter in [scan]" +
                   suggestion(name, system_.parameters));
      } else if (has(system_.knobs, name)) {
        entry.fail("the knob " + cited(name) + " is listed twice");
      }
      system_.knobs.push_back(name);
    }
  }

  void read_angles(const Setting& list) {
    for (const Setting& entry : list.entries()) {
      const int variable = static_cast<int>(entry.choice(system_.variables));
      if (std::ranges::count(system_.angles, variable) > 0)
        entry.fail("the angle " + cited(entry.text()) + " is listed twice");
      system_.angles.push_back(variable);
    }
    std::ranges::sort(system_.angles);
  }

  void make_scope() {
    int slot = 0;
    for (const std::string& name : system_.variables) scope_.names[name] = system_.graph.input(slot++);
    for (const std::string& name : system_.parameters) scope_.names[name] = system_.graph.input(slot++);
    if (const std::string_view reason = rules_of(system_.kind).why_no_t; reason.empty()) {
      scope_.names["t"] = system_.graph.input(system_.time_slot());
    } else {
      scope_.refused["t"] = reason;
    }
    scope_.refused["time"] =
        "'time' is an axis, not a parameter; the time in an expression is 't', with system.period";
    scope_.refused["order"] = "'order' is an axis, not a parameter";
    if (const Setting* definitions = table_.find("define")) {
      for (const Setting& member : definitions->members()) names_.claim(member.key, "a definition", member);
      read_definitions(*definitions, scope_, system_.graph);
    }
  }

  void read_expressions() {
    if (defining_.key == "hamiltonian") {
      system_.hamiltonian = expression(defining_);
    } else if (!system_.is_tabulated() && !system_.is_lattice()) {
      for (const Setting& entry : one_for_each_variable(defining_))
        system_.equations.push_back(expression(entry));
    }
    if (const Setting* guess = table_.find("fixed_point")) {
      for (const Setting& entry : one_for_each_variable(*guess))
        system_.guess.push_back(of_parameters(entry));
    } else {
      system_.guess.assign(system_.variables.size(), system_.graph.constant(0));
    }
    if (const Setting* period = table_.find("period")) {
      system_.period = of_parameters(*period);
      const Node& node = system_.graph[system_.period];
      if (node.op == Op::constant && node.value.hi <= 0) period->fail(period->path + " must be positive");
    }
    if (const Setting* section = table_.find("section")) read_section(*section);
  }

  void read_section(const Setting& section) {
    section.allow_only({"variable", "value", "energy"});
    if (system_.variables.size() < 4)
      section.fail("a section removes one pair of variables, so it needs at least two");
    system_.section.variable = static_cast<int>(section.at("variable").choice(system_.variables));
    const Setting* value = section.find("value");
    system_.section.value = value != nullptr ? of_parameters(*value) : system_.graph.constant(0);
    system_.section.energy = of_parameters(section.at("energy"));
  }

  const std::vector<Setting>& one_for_each_variable(const Setting& list) const {
    if (list.type != Setting::Type::list) list.fail_type("a list with one entry for each variable");
    if (list.items.size() != system_.variables.size()) {
      const Setting& variables = table_.at("variables");
      (is_override(variables.place) ? variables : list)
          .fail(fmt::format("{} has {} entries, but there are {} variables", list.path, list.items.size(),
                            system_.variables.size()));
    }
    return list.items;
  }

  NodeId expression(const Setting& setting) { return read_expression(setting, scope_, system_.graph); }

  NodeId of_parameters(const Setting& setting) {
    const NodeId root = expression(setting);
    for (const NodeId id : system_.graph.needed_for(std::array{root})) {
      const Node& node = system_.graph[id];
      const bool is_variable = node.slot < static_cast<int>(system_.variables.size());
      if (node.op != Op::input || (!is_variable && node.slot != system_.time_slot())) continue;
      setting.fail(fmt::format("{} can depend on parameters only, not on '{}'", setting.path,
                               is_variable ? system_.variables[node.slot] : "t"));
    }
    return root;
  }

  const Setting& table_;
  const Setting& defining_;
  const std::vector<std::string> reserved_ = reserved_names();
  System system_;
  Names names_;
  Scope scope_;
};

}  // namespace

System read_system(const Setting& table, const std::vector<const Setting*>& parameters) {
  return SystemReader(table).read(parameters);
}

std::vector<NodeId> expression_roots(const System& system) {
  std::vector<NodeId> roots{system.hamiltonian, system.period, system.section.value, system.section.energy};
  roots.insert(roots.end(), system.equations.begin(), system.equations.end());
  roots.insert(roots.end(), system.guess.begin(), system.guess.end());
  return roots;
}

std::vector<NodeId> used_nodes(const System& system) {
  std::vector<NodeId> roots = expression_roots(system);
  std::erase(roots, no_node);
  return system.graph.needed_for(roots);
}

std::vector<std::string> advice_on_singularities(const System& system) {
  return advice_on_singularities(system.graph, used_nodes(system));
}

}  // namespace tunescan::engine
