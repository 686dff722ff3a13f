// The [scan] table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/config/axis.hpp"
#include "engine/config/setting.hpp"

namespace tunescan::engine {

inline constexpr double max_cases = 1e12;
inline constexpr double max_axis_size = 1e9;
inline constexpr std::size_t max_parameters = 29;  // with time and two more, the 32 dimensions of a dataset

struct Grid {
  std::vector<Axis> parameters;
  std::optional<Axis> time;
  std::vector<int> orders;
  std::string longest_place;
};

// Orders are checked against a series in `variables` variables, knobs included. Throws InputError.
Grid read_grid(const Setting& scan, int variables);

// The members of [scan] that are parameters of the system.
std::vector<const Setting*> parameter_settings(const Setting& scan);

}  // namespace tunescan::engine
