// Why a case is not `ok`, in the terms of its config. The archive holds only the status, so the first steps
// of the case are taken again.
#pragma once

#include <string>
#include <vector>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

// Sentences; none for a case that is ok.
std::vector<std::string> reason_for(const Archive& archive, Case chosen);

}  // namespace tunescan::engine
