// The scalar product through an index table: the baseline in doubles, and the reference in double-double.
#pragma once

#include "bench/workload.hpp"

namespace tunescan::bench {

// For real products.
std::unique_ptr<Trial> baseline(const Workload& workload);
// For real and complex products. It shares nothing with the kernels but the order of the monomials.
Table reference_product(const Workload& workload);

}  // namespace tunescan::bench
