#include "kernels/simd_target.hpp"

#include <array>
#include <iostream>

#include "kernels/self_check.hpp"

namespace tunescan::da {
namespace {

constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};

// Highway's library could tell too, but loading it costs milliseconds.
std::vector<SimdTarget> claimed_targets() {
  std::vector<SimdTarget> targets{SimdTarget::portable};
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2"))) {
    return targets;
  }
  targets.push_back(SimdTarget::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512cd")) {
    targets.push_back(SimdTarget::avx512);
  }
#endif
  return targets;
}

}  // namespace

std::string_view name(SimdTarget target) { return names.at(static_cast<std::size_t>(target)); }

std::optional<SimdTarget> simd_target_named(std::string_view text) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == text) return static_cast<SimdTarget>(i);
  }
  return std::nullopt;
}

std::vector<SimdTarget> available_simd_targets() {
  static const std::vector<SimdTarget> targets =
      checked_targets(claimed_targets(), product_routines, std::cerr);
  return targets;
}

}  // namespace tunescan::da
