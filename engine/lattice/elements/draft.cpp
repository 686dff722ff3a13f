#include "engine/lattice/elements/draft.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/lattice/elements/kinds.hpp"
#include "engine/lattice/madx/formula.hpp"
#include "engine/lattice/madx/limits.hpp"
#include "engine/lattice/word_list.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {

void Multipoles::add(std::size_t n, const Quantity& normal, const Quantity& skew) {
  if (terms.size() <= n) terms.resize(n + 1);
  terms[n] = {terms[n][0] + normal, terms[n][1] + skew};
}

std::vector<Quantity> Multipoles::after(std::vector<Quantity> leading) const {
  std::size_t count = terms.size();
  while (count > 0 && normal(count - 1).is_zero() && skew(count - 1).is_zero()) --count;
  DoubleDouble factorial = 1;
  for (std::size_t n = 0; n < count; factorial *= static_cast<double>(++n)) {
    leading.push_back(normal(n) / factorial);
    leading.push_back(skew(n) / factorial);
  }
  return leading;
}

Draft::Draft(const ElementDefinition& definition, const Surroundings& surroundings, Workspace& workspace)
    : definition_(definition),
      ring_(surroundings),
      workspace_(workspace),
      length_(length_of(definition, workspace)) {
  element_.length = length_;
}

Quantity Draft::get(std::string_view name, const Quantity& otherwise) {
  read_.emplace(name);
  const auto found = definition_.attributes.find(name);
  if (found == definition_.attributes.end()) return otherwise;
  if (found->second.items.size() != 1)
    found->second.origin->fail(cited(name) + " must be one value, not a list");
  return value_of(found->second.items.front(), workspace_);
}

double Draft::number(std::string_view name, double otherwise) {
  const Quantity value = get(name, otherwise);
  if (!value.is_constant()) fail(fmt::format("has a scanned value in {}, which cannot be scanned", name));
  return value.constant.hi;
}

bool Draft::vanishes(std::string_view name) {
  const auto found = definition_.attributes.find(name);
  return found == definition_.attributes.end() ||
         std::ranges::all_of(found->second.items,
                             [&](const Formula& item) { return value_of(item, workspace_).is_zero(); });
}

void Draft::ignore(std::string_view names) {
  for (std::string& name : names_in(names)) read_.insert(std::move(name));
}

Multipoles Draft::multipoles() {
  Multipoles field;
  for (const std::string_view name : {"knl", "ksl"}) {
    read_.emplace(name);
    const auto found = definition_.attributes.find(name);
    if (found == definition_.attributes.end()) continue;
    const std::vector<Formula>& items = found->second.items;
    if (items.size() > limit::multipoles)
      found->second.origin->fail(fmt::format("{} can have at most {} entries", name, limit::multipoles));
    for (std::size_t n = 0; n < items.size(); ++n) {
      const Quantity value = value_of(items[n], workspace_) * ring_.direction;
      field.add(n, name == "knl" ? value : Quantity(), name == "ksl" ? value : Quantity());
    }
  }
  return field;
}

void Draft::add(Motion motion, const std::vector<Quantity>& values) {
  for (const Quantity& value : values) {
    if (!isfinite(value.constant)) fail("has a strength that is not finite");
  }
  element_.stages.push_back({motion, {values.begin(), values.end()}});
}

void Draft::add_roll(const Quantity& angle) {
  if (!angle.is_zero()) add(Motion::roll, {cos(angle), sin(angle)});
}

void Draft::add_straight_magnet(const Multipoles& field) {
  // In PTC the lowest bit of `fringe` gives a straight magnet's dipole part a bend's fringe.
  if (field.empty() || (number("fringe") == 1 && field.normal(0).is_zero()))
    ignore("fringe");
  else if (number("fringe") != 0)
    fail("asks for PTC's fringe fields, which only bends have here");
  ignore("tilt kill_ent_fringe kill_exi_fringe");
  if (field.empty()) return build_drift(*this);
  if (field.steer()) leave_design_orbit();
  const Quantity tilt = get("tilt");
  add_roll(tilt);
  if (length_.is_zero()) {
    add(Motion::multipole_kick, field.after({}));
  } else {
    add(Motion::straight_body, field.after({length_, length_}));
  }
  add_roll(-tilt);
}

void Draft::fail(const std::string& cause) const {
  const std::string text = fmt::format("the {} {} {}", kind(), cited(definition_.name), cause);
  if (definition_.origin == nullptr) throw InputError("the lattice", text);
  definition_.origin->fail(text);
}

Element Draft::finish() {
  if (!isfinite(length_.constant)) fail("has a length that is not finite");
  for (const auto& [name, attribute] : definition_.attributes) {
    if (read_.contains(name) || is_descriptive_attribute(name) || vanishes(name)) continue;
    const auto near = name.size() > 2 ? nearest_name(name, {read_.begin(), read_.end()}) : std::nullopt;
    attribute.origin->fail(fmt::format(
        "the attribute {} of the {} {} is not supported{}; remove it, or `save` the sequence from MAD-X "
        "without it",
        cited(name), kind(), cited(definition_.name), near ? " (did you mean " + cited(*near) + "?)" : ""));
  }
  return std::move(element_);
}

}  // namespace tunescan::engine::lattice
