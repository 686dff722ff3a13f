// How the coefficients of a series are stored and computed.
//
// Coefficient i of lane l is the double at i * lanes + l. In double-double its low word is `low` doubles on.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/simd_target.hpp"

namespace tunescan::da {

struct Format {
  int lanes = batch_lanes;  // batch_lanes, or 1 to vectorise within each series
  bool double_double = false;
  SimdTarget target = SimdTarget::portable;
};

}  // namespace tunescan::da
