// `--set` as an edit of the config's text, so that the text in an archive is the study that was run.
#pragma once

#include <string>

#include "engine/expression/expression.hpp"

namespace tunescan::engine {

// `assignment` is "table.key=value". The new text has the option as its place. Throws InputError.
SourceText apply_override(const SourceText& document, const std::string& assignment);

// Whether `place` is such an option.
bool is_override(const std::string& place);

}  // namespace tunescan::engine
