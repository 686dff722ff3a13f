// The only code that knows Eigen.
#pragma once

#include <vector>

#include "kernels/matrix.hpp"

namespace tunescan::engine {

// In double-double, for a balanced matrix. Empty if the iteration fails.
std::vector<da::Complex> eigenvalues(const da::Matrix& matrix);

}  // namespace tunescan::engine
