// Why a linear part has no normal form.
#pragma once

#include <string>
#include <vector>

#include "engine/dynamics/cases.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine {

// `time` is that of a flow's map.
std::vector<std::string> why_unstable(const Cases& cases, const da::Matrix& jacobian, double time);
std::vector<std::string> why_degenerate(const Cases& cases, const da::Matrix& jacobian, bool saddles);

}  // namespace tunescan::engine
