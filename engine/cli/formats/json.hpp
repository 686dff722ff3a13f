// Archives as JSON. docs/commands.md describes the document.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// The summary and, if there is a selection, its cases with `quantities`, or with all if that is empty.
void write_json(std::ostream& out, const Archive& archive, const Selection* selection,
                const std::vector<std::string>& quantities);

}  // namespace tunescan::engine
