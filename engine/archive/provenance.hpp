// Which program made an archive.
#pragma once

#include <string>

#include "kernels/simd_target.hpp"

namespace tunescan::engine {

inline constexpr int format_version = 1;

struct Provenance {
  std::string version;
  std::string commit;
  da::SimdTarget simd_target = da::SimdTarget::portable;  // of the run that started the archive
};

Provenance this_build(da::SimdTarget target);

// The archive notes every target that has computed some of its cases, as a sum of these bits.
inline int simd_bit(da::SimdTarget target) { return 1 << static_cast<int>(target); }
// Such as "avx2 avx512".
std::string simd_names(int bits);

}  // namespace tunescan::engine
