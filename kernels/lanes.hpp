// One value for each of the cases that run side by side.
#pragma once

#include <array>
#include <bitset>

namespace tunescan::da {

// The same on every SIMD target, so that how cases are grouped never depends on the processor.
inline constexpr int batch_lanes = 8;

using LaneMask = std::bitset<batch_lanes>;

template <class T>
struct Lanes : std::array<T, batch_lanes> {
  Lanes() : std::array<T, batch_lanes>{} {}
  Lanes(const T& same) { this->fill(same); }
};

}  // namespace tunescan::da
