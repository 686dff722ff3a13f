#include "bench/suite.hpp"

#include <fmt/format.h>

#include <fstream>
#include <stdexcept>

#include "bench/peak.hpp"

namespace tunescan::bench {
namespace {

// Far above rounding. A result that is further off is not an answer to the same question.
constexpr double largest_error = 1e-6;

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(':') + 2);
  }
  return "unknown processor";
}

void report(benchmark::State& state, const Measurement& measured, double peak) {
  if (!(measured.error <= largest_error)) {
    throw std::runtime_error(fmt::format("the result is off by {:.1e}", measured.error));
  }
  using benchmark::Counter;
  const double cases = measured.cases * static_cast<double>(state.iterations());
  state.counters["each"] = Counter(cases, Counter::kIsRate | Counter::kInvert);
  state.counters["rate"] = Counter(cases, Counter::kIsRate);
  state.SetLabel(fmt::format("error={:.1e}", measured.error));
  if (measured.flops > 0) {
    state.counters["GFLOP"] = Counter(cases * measured.flops / 1e9, Counter::kIsRate);
    state.counters["peak%"] = Counter(cases * measured.flops / peak * 100, Counter::kIsRate);
  }
}

}  // namespace

Suite::Suite(const Settings& settings) : peak_(measure_peak(settings.target)) {
  benchmark::AddCustomContext("processor", processor_name());
  benchmark::AddCustomContext("simd", std::string(name(settings.target)));
  benchmark::AddCustomContext("peak_gflops", fmt::format("{:.1f}", peak_ / 1e9));
  benchmark::AddCustomContext("compiler", __VERSION__);
}

void Suite::add(const std::string& name, const std::function<Measurement(benchmark::State&)>& body,
                int threads, int copies) {
  const auto guarded = [=, this](benchmark::State& state) {
    try {
      report(state, body(state), peak_ * threads * copies);
    } catch (const std::exception& failure) {
      failed_ = true;
      state.SkipWithError(failure.what());
    }
  };
  const std::string full_name = threads > 1 ? fmt::format("{}/threads:{}", name, threads) : name;
  auto* entry = benchmark::RegisterBenchmark(full_name.c_str(), guarded);
  entry->UseRealTime()->Unit(benchmark::kMicrosecond);
  if (copies > 1) entry->Threads(copies);
}

}  // namespace tunescan::bench
