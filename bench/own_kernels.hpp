// tunescan's own series, called as the engine calls them.
#pragma once

#include "bench/workload.hpp"
#include "kernels/kernels.hpp"

namespace tunescan::bench {

// Every lane gets the workload, and the result is that of the last. `threads` share the work of each run.
Contender own_kernels(da::Format format, int threads = 1);

}  // namespace tunescan::bench
