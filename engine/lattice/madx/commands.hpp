// MAD-X's commands, by what the reader does with them.
#pragma once

#include <string>
#include <string_view>

namespace tunescan::engine::lattice {

// It only computes, prints or handles files, so it is skipped.
bool is_passive_command(std::string_view name);
// It would change the lattice in a way that the reader does not follow.
bool is_refused_command(std::string_view name);

}  // namespace tunescan::engine::lattice
