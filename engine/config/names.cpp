#include "engine/config/names.hpp"

#include <fmt/format.h>

#include "engine/expression/tokens.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {

const std::string& Names::claim(const std::string& name, std::string_view role, const Setting& setting) {
  constexpr std::size_t longest = 200;
  const auto refuse = [&](std::string_view reason) {
    setting.fail(fmt::format("{} cannot be the name of {}: {}", cited(name), role, reason));
  };
  if (!is_name(name)) refuse("a name has letters, digits and '_' only, and no digit first");
  if (name.size() > longest) refuse(fmt::format("at most {} bytes would fit", longest));
  if (is_built_in(name)) refuse("it is built into expressions");
  const auto [entry, added] = roles_.try_emplace(name, role);
  if (!added) refuse(fmt::format("it is {} already", entry->second));
  return entry->first;
}

}  // namespace tunescan::engine
