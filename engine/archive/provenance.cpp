#include "engine/archive/provenance.hpp"

#include "build_stamp.hpp"

namespace tunescan::engine {

Provenance this_build(da::SimdTarget target) { return {TUNESCAN_VERSION, TUNESCAN_COMMIT, target}; }

std::string simd_names(int bits) {
  std::string names;
  for (const auto target : {da::SimdTarget::portable, da::SimdTarget::avx2, da::SimdTarget::avx512}) {
    if ((bits & simd_bit(target)) != 0) names.append(names.empty() ? "" : " ").append(name(target));
  }
  return names;
}

}  // namespace tunescan::engine
