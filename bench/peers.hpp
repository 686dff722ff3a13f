// Other DA libraries, called through their public C functions. Each takes the path of a shared library.
#pragma once

#include <string>

#include "bench/workload.hpp"

namespace tunescan::bench {

inline constexpr int gtpsa_max_order = 170;
Contender gtpsa(const std::string& path);

// DACE's C functions have no complex numbers and no maps.
bool dace_offers(Operation operation);
Contender dace(const std::string& path);

}  // namespace tunescan::bench
