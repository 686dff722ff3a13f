// The axes of a scan share one group of the archive with its datasets, so their names must differ.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tunescan::engine {

// The names that no parameter may have. The list is closed: one more would break configs that work.
std::vector<std::string> reserved_names();

// Every other dataset, dimension or legend gives way to a parameter, by taking a trailing underscore.
std::string archive_name(std::string_view name, const std::vector<std::string>& parameters);

}  // namespace tunescan::engine
