// Help with names that the user may have mistyped.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tunescan::engine {

// The candidate that takes the fewest keystrokes to reach from `name`, unless all are far from it.
std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates);

// The end of a message about an unknown name: "; did you mean 'x'?", or else "; expected one of: x, y".
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tunescan::engine
