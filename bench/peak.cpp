#include "bench/peak.hpp"

#include <algorithm>
#include <chrono>

#include "kernels/highway_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tunescan::bench::HWY_NAMESPACE {

// Returns the number of flops. The use of `sink` keeps the compiler from working out or dropping the loop.
double burst(volatile double& sink) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr int chains = 12;  // enough to hide the latency of two units, and few enough for 16 registers
  constexpr int rounds = 200'000;
  const hn::ScalableTag<double> tag;
  const auto factor = hn::Set(tag, sink);
  hn::Vec<decltype(tag)> sums[chains];
#pragma GCC unroll 12
  for (auto& sum : sums) sum = hn::Set(tag, sink);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
#pragma GCC unroll 12
  for (const auto& sum : sums) sink = hn::GetLane(hn::SumOfLanes(tag, sum));
  return 2.0 * chains * rounds * hn::Lanes(tag);
}

}  // namespace tunescan::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::bench {

double measure_peak(da::SimdTarget target) {
  double best = 0;
  for (int i = 0; i < 300; ++i) {
    volatile double sink = 0.3;
    const auto start = std::chrono::steady_clock::now();
    const double flops = TUNESCAN_FOR_TARGET(target, burst)(sink);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, flops / time.count());
  }
  return best;
}

}  // namespace tunescan::bench
#endif
