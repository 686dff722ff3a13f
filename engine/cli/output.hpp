// Where a command's result goes.
#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace tunescan::engine {

// Whether `path` is empty, "-", or another name of the standard output, such as /dev/stdout.
bool is_standard_output(const std::string& path);

// Calls `write` on the stream that `path` names, such as a pipe, or else on a file that appears complete or
// not at all. Throws InputError if that file exists, unless `replace`.
void write_output(const std::string& path, bool replace, const std::function<void(std::ostream&)>& write);

}  // namespace tunescan::engine
