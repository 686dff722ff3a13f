// From TOML text to the tree of settings. The only code that knows toml++.
#pragma once

#include <string>

#include "engine/config/setting.hpp"

namespace tunescan::engine {

// Decoded text, with "name:line" as the place of each line.
SourceText number_lines(std::string text, const std::string& name);

// The root table. Throws InputError.
Setting parse_document(const SourceText& document);

}  // namespace tunescan::engine
