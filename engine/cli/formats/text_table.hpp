// Text in aligned columns.
#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace tunescan::engine {

// The last cell of a row does not widen its column, so it may be a long remark.
using TextTable = std::vector<std::vector<std::string>>;
void print_table(std::ostream& out, const TextTable& rows, int indent = 0);

}  // namespace tunescan::engine
