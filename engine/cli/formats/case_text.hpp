// Cases as text for people.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// Scientific notation without the digits that `error` leaves in doubt. If it leaves none, the text is a rough
// value such as "~9e+05", or "~0" if the value may be zero.
std::string holding_digits(da::DoubleDouble value, double error, bool has_low_word);

// Its status, its few numbers, its tune series, and the further `quantities`.
void print_case(std::ostream& out, const Archive& archive, Case chosen,
                const std::vector<std::string>& quantities);

// A line for each case, with its status and linear tunes.
void print_case_list(std::ostream& out, const Archive& archive, const Selection& selection);

}  // namespace tunescan::engine
