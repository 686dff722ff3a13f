#include "kernels/simd_target.hpp"

#include <array>

#include "kernels/highway_targets.hpp"

namespace tunescan::da {
namespace {

constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};

}  // namespace

std::string_view name(SimdTarget target) { return names.at(static_cast<std::size_t>(target)); }

std::optional<SimdTarget> simd_target_named(std::string_view text) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == text) return static_cast<SimdTarget>(i);
  }
  return std::nullopt;
}

std::vector<SimdTarget> available_simd_targets() {
  // Asking the processor is slow in a virtual machine, and the answer never changes.
  static const auto usable = hwy::SupportedTargets() & HWY_TARGETS;
  std::vector<SimdTarget> targets{SimdTarget::portable};
  if ((usable & HWY_AVX2) != 0) targets.push_back(SimdTarget::avx2);
  if ((usable & HWY_AVX3) != 0) targets.push_back(SimdTarget::avx512);
  return targets;
}

}  // namespace tunescan::da
