// The instruction sets that the kernels are built for.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace tunescan::da {

// From the weakest to the strongest.
enum class SimdTarget { portable, avx2, avx512 };

std::string_view name(SimdTarget target);
std::optional<SimdTarget> simd_target_named(std::string_view text);

// What this processor runs, weakest first. Never empty. The first call checks the strongest, and leaves it
// out with a warning on the standard error if it gets products wrong.
std::vector<SimdTarget> available_simd_targets();

}  // namespace tunescan::da
