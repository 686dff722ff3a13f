#include "bench/settings.hpp"

#include <fmt/format.h>
#include <getopt.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>

#include "kernels/monomials.hpp"

namespace tunescan::bench {
namespace {

int count_in(std::string_view text, int most, std::string_view what) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 1 || value > most) {
    throw std::invalid_argument(fmt::format("{} must be from 1 to {}, not '{}'", what, most, text));
  }
  return value;
}

Size size_in(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) {
    throw std::invalid_argument(fmt::format("--shape takes VARIABLES,ORDER such as 2,20, not '{}'", text));
  }
  const Size size{count_in(text.substr(0, comma), da::max_variables, "the variables of --shape"),
                  count_in(text.substr(comma + 1), da::max_order, "the order of --shape")};
  // The textbook product, which checks all others, keeps four bytes for each pair.
  constexpr double most_pairs = 1e9;
  if (const double pairs = da::monomial_count(2 * size.variables, size.order); pairs > most_pairs) {
    throw std::invalid_argument(fmt::format(
        "--shape {} multiplies {:.1e} pairs of terms; the limit is {:.0e}", text, pairs, most_pairs));
  }
  return size;
}

da::SimdTarget target_in(std::string_view text) {
  std::string names;
  for (const da::SimdTarget target : da::available_simd_targets()) {
    if (name(target) == text) return target;
    names += fmt::format(" {}", name(target));
  }
  throw std::invalid_argument(fmt::format("--simd cannot be '{}'; this processor has:{}", text, names));
}

}  // namespace

void print_usage() {
  fmt::print(R"(Times tunescan's kernels and scans, and checks each result. See docs/benchmarks.md.

  --shape V,N     V variables at order N, in place of the usual shapes; may be repeated
  --grid          also time products on the grid of 1 to 12 variables by orders 2 to 20
  --threads N     the thread count to compare with one thread (default 2)
  --cases N       cases in each scan (default 2048)
  --simd NAME     portable, avx2 or avx512 (default: the strongest)
  --gtpsa FILE    also time GTPSA, from this shared library
  --dace FILE     also time DACE, from this shared library
  --folder DIR    where scans write their archives (default: the current folder)

Google Benchmark's flags work too. The most useful:

  --benchmark_list_tests            print the names
  --benchmark_filter=REGEX          run those that match, such as '^product/2,20/'
  --benchmark_repetitions=N         run each N times
  --benchmark_min_time=SECONDS      for each repetition (default 0.1)
  --benchmark_out=FILE              write JSON, for bench/report.py
)");
}

Settings parse_settings(int argc, char** argv) {
  constexpr std::array<option, 9> options{{{"grid", no_argument, nullptr, 'G'},
                                           {"shape", required_argument, nullptr, 's'},
                                           {"threads", required_argument, nullptr, 't'},
                                           {"cases", required_argument, nullptr, 'c'},
                                           {"simd", required_argument, nullptr, 'v'},
                                           {"gtpsa", required_argument, nullptr, 'g'},
                                           {"dace", required_argument, nullptr, 'd'},
                                           {"folder", required_argument, nullptr, 'f'},
                                           {}}};
  Settings settings;
  for (int flag = 0; (flag = getopt_long(argc, argv, "", options.data(), nullptr)) != -1;) {
    switch (flag) {
      case 's':
        if (const Size size = size_in(optarg); std::ranges::count(settings.shapes, size) == 0) {
          settings.shapes.push_back(size);
        }
        break;
      case 'G': settings.grid = true; break;
      case 't': settings.threads = count_in(optarg, 4096, "--threads"); break;
      case 'c': settings.cases = count_in(optarg, 10'000'000, "--cases"); break;
      case 'v': settings.target = target_in(optarg); break;
      case 'g': settings.gtpsa = optarg; break;
      case 'd': settings.dace = optarg; break;
      case 'f': settings.folder = optarg; break;
      default: throw std::invalid_argument("--help lists the flags");
    }
  }
  if (optind < argc) throw std::invalid_argument(fmt::format("'{}' is not a flag", argv[optind]));
  if (!is_directory(settings.folder)) {
    throw std::invalid_argument(fmt::format("--folder {} is not a folder", settings.folder.string()));
  }
  return settings;
}

}  // namespace tunescan::bench
