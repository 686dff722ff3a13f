// Which keys choose each kind of system, and what a config of that kind may then say.
#pragma once

#include <string_view>

#include "engine/config/setting.hpp"
#include "engine/dynamics/system.hpp"

namespace tunescan::engine {

struct KindRules {
  std::string_view why_no_time_axis;  // empty if `scan.time` is allowed
  std::string_view why_no_t;          // empty if expressions may use the time t
};

// The one key of the [system] table that says what the system is. Both throw InputError.
const Setting& defining_setting(const Setting& table);
SystemKind read_kind(const Setting& table, const Setting& defining);

KindRules rules_of(SystemKind kind);

}  // namespace tunescan::engine
