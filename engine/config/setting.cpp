#include "engine/config/setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {

void Setting::fail(const std::string& cause) const { throw InputError(place, cause); }

void Setting::fail_type(std::string_view expected) const {
  constexpr std::array<std::string_view, 6> names{"a table",  "a list",        "a string",
                                                  "a number", "true or false", "a date"};
  fail(fmt::format("{} needs {}, not {}", path, expected, names[static_cast<std::size_t>(type)]));
}

const std::vector<Setting>& Setting::members() const {
  if (type != Type::table) fail_type("a table");
  return items;
}

const Setting* Setting::find(std::string_view name) const {
  for (const Setting& member : members()) {
    if (member.key == name) return &member;
  }
  return nullptr;
}

const Setting& Setting::at(std::string_view name) const {
  if (const Setting* member = find(name)) return *member;
  fail(path.empty() ? fmt::format("the config has no [{}] table", name)
                    : fmt::format("{} needs the key '{}'", path, name));
}

void Setting::allow_only(const std::vector<std::string>& keys) const {
  for (const Setting& member : members()) {
    if (std::find(keys.begin(), keys.end(), member.key) != keys.end()) continue;
    member.fail("unknown key " + cited(member.key) + (path.empty() ? "" : " in " + path) +
                suggestion(member.key, keys));
  }
}

std::span<const Setting> Setting::entries() const {
  return type == Type::list ? std::span<const Setting>(items) : std::span(this, 1);
}

const std::string& Setting::text() const {
  if (type != Type::text) fail_type("a string in quotes");
  return content.text;
}

bool Setting::flag() const {
  if (type != Type::boolean) fail_type("true or false");
  return content.text == "true";
}

DoubleDouble Setting::constant() const {
  if (type == Type::text) return constant_value(content);
  if (type != Type::number) fail_type("a number, or an expression in quotes");
  if (!isfinite(number)) fail(path + " must be finite, not " + content.text);
  return number;
}

double Setting::whole() const {
  const DoubleDouble value = constant();
  if (value.hi != std::round(value.hi)) fail(path + " needs a whole number, not " + cited(content.text));
  return value.hi;
}

std::size_t Setting::choice(const std::vector<std::string>& options) const {
  const auto found = std::find(options.begin(), options.end(), text());
  if (found == options.end()) fail(path + " cannot be " + cited(text()) + suggestion(text(), options));
  return found - options.begin();
}

}  // namespace tunescan::engine
