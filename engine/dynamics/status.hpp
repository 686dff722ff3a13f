// How a case ended. The numbers are stored in archives, so they never change.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace tunescan::engine {

enum class Status : std::int8_t {
  pending,
  ok,
  resonant,
  unstable,
  degenerate,
  no_fixed_point,
  not_finite,
  inaccurate
};

inline constexpr std::array<std::string_view, 8> status_names{
    "pending", "ok", "resonant", "unstable", "degenerate", "no_fixed_point", "not_finite", "inaccurate"};

inline std::string_view name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

inline bool has_tunes(Status status) {
  return status == Status::ok || status == Status::resonant || status == Status::inaccurate;
}

}  // namespace tunescan::engine
