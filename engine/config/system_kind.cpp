#include "engine/config/system_kind.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace tunescan::engine {

const Setting& defining_setting(const Setting& table) {
  const Setting* found = nullptr;
  for (const Setting& member : table.members()) {
    if (member.key != "hamiltonian" && member.key != "field" && member.key != "map" &&
        member.key != "map_file" && member.key != "lattice")
      continue;
    if (found != nullptr)
      member.fail(fmt::format("the system has both {} and {}; give one", found->key, member.key));
    found = &member;
  }
  if (found == nullptr)
    table.fail("the system needs one of the keys hamiltonian, field, map, map_file and lattice");
  return *found;
}

SystemKind read_kind(const Setting& table, const Setting& defining) {
  const auto forbid = [&](std::string_view key, std::string_view reason) {
    if (const Setting* setting = table.find(key)) setting->fail(fmt::format("{} {}", setting->path, reason));
  };
  if (defining.key != "hamiltonian") forbid("section", "needs a hamiltonian");
  if (defining.key != "hamiltonian" && defining.key != "field")
    forbid("period", "needs a hamiltonian or a field");
  if (defining.key == "lattice" || defining.key == "map_file")
    forbid("angles", "needs a hamiltonian, a field or a map");
  if (defining.key == "lattice") {
    forbid("define", "does not go with lattice; put definitions in the MAD-X file");
    forbid("knob_columns", "needs a map_file");
    return SystemKind::lattice;
  }
  forbid("sequence", "needs a lattice");
  forbid("integrator", "needs a lattice");
  if (defining.key == "map_file") {
    forbid("fixed_point", "does not go with map_file: the file's constants are the fixed point");
    forbid("define", "does not go with map_file, which has no expressions");
    return SystemKind::table;
  }
  forbid("knob_columns", "needs a map_file");
  if (defining.key == "map") return SystemKind::map;
  if (table.find("section") != nullptr) {
    forbid("period", "does not go with section, which needs a constant energy");
    return SystemKind::section;
  }
  return table.find("period") != nullptr ? SystemKind::periodic : SystemKind::flow;
}

KindRules rules_of(SystemKind kind) {
  constexpr std::string_view no_period =
      "the time 't' needs system.period, which a map or section cannot have";
  switch (kind) {
    case SystemKind::flow: return {"", "the time 't' needs system.period, the period of the system in t"};
    case SystemKind::map:
    case SystemKind::table: return {"a map has no time", no_period};
    case SystemKind::periodic: return {"the map is over one system.period", ""};
    case SystemKind::section: return {"the map runs until the orbit returns to the section", no_period};
    case SystemKind::lattice: return {"the map is over one turn", no_period};
  }
  throw std::logic_error("a system of no kind");
}

}  // namespace tunescan::engine
