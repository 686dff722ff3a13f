#include <tbb/global_control.h>

#include <cstdio>
#include <stdexcept>

#include "bench/suite.hpp"

int main(int argc, char** argv) try {
  using namespace tunescan::bench;
  std::string short_runs = "--benchmark_min_time=0.1";  // first, so that the user's own flag wins
  std::vector<char*> arguments(argv, argv + argc + 1);
  arguments.insert(arguments.begin() + 1, short_runs.data());
  int count = argc + 1;
  benchmark::Initialize(&count, arguments.data(), print_usage);
  const Settings settings = parse_settings(count, arguments.data());

  const tbb::global_control workers(tbb::global_control::max_allowed_parallelism, settings.threads);
  Suite suite(settings);
  add_kernel_benchmarks(suite, settings);
  add_study_benchmarks(suite, settings);
  const bool matched = benchmark::RunSpecifiedBenchmarks() > 0;
  benchmark::Shutdown();
  return matched && !suite.failed() ? 0 : 1;
} catch (const std::exception& failure) {
  std::fprintf(stderr, "tunescan-bench: %s\n", failure.what());
  return dynamic_cast<const std::invalid_argument*>(&failure) != nullptr ? 2 : 1;
}
