// Runs a study, or completes its archive: scan CONFIG [scan.k=2 ...]
#include <iostream>
#include <tunescan/scan.hpp>

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("usage: scan CONFIG [KEY=VALUE ...]");
  tunescan::ScanOptions options;
  options.overrides.assign(argv + 2, argv + argc);
  options.existing = tunescan::Existing::resume;
  const tunescan::ScanSummary summary = tunescan::scan(argv[1], options).value();
  for (const auto& [status, count] : summary.cases) std::cout << count << ' ' << name(status) << '\n';
  std::cout << "in " << summary.archive.string() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
