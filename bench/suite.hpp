// What all benchmarks share: how they are registered, what they report, and how they fail.
#pragma once

#include <benchmark/benchmark.h>

#include <atomic>
#include <functional>
#include <string>

#include "bench/settings.hpp"

namespace tunescan::bench {

struct Measurement {
  double cases = 1;  // in one iteration
  double error = 0;
  double flops = 0;  // useful ones in one case, where that is defined
};

class Suite {
 public:
  explicit Suite(const Settings& settings);

  // `body` runs the timing loop. It fails by throwing, or by a result that is wrong. With `copies` above 1,
  // that many threads each run it.
  void add(const std::string& name, const std::function<Measurement(benchmark::State&)>& body,
           int threads = 1, int copies = 1);
  bool failed() const { return failed_; }

 private:
  double peak_;
  std::atomic<bool> failed_ = false;
};

void add_kernel_benchmarks(Suite& suite, const Settings& settings);
void add_study_benchmarks(Suite& suite, const Settings& settings);

}  // namespace tunescan::bench
