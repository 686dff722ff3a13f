// Where a command's result goes.
#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace tunescan::engine {

// Calls `write` on the standard output if `path` is empty or "-", and else on a file that appears complete or
// not at all. Throws InputError if the file exists, unless `replace`.
void write_output(const std::string& path, bool replace, const std::function<void(std::ostream&)>& write);

}  // namespace tunescan::engine
