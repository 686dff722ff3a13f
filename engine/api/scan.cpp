#include "tunescan/scan.hpp"

#include "engine/api/requests.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/scan.hpp"

namespace tunescan {
namespace {

engine::ScanOptions engine_options(const ScanOptions& options) {
  return {.existing = options.existing == Existing::replace  ? engine::Existing::replace
                      : options.existing == Existing::resume ? engine::Existing::resume
                                                             : engine::Existing::refuse,
          .threads = detail::checked_threads(options.threads),
          .simd = engine::forced_simd(""),
          .stop = options.stop,
          .warn = options.warn,
          .progress = [&](const engine::Progress& progress) {
            if (options.progress) options.progress(progress.done, progress.total);
          }};
}

}  // namespace

std::optional<ScanSummary> detail::scan_study(engine::Study study, const ScanOptions& options) {
  if (!options.output.empty()) study.output = options.output;
  const std::optional<engine::Summary> outcome = engine::scan(study, engine_options(options));
  if (!outcome) return std::nullopt;
  ScanSummary summary{study.output, {}};
  for (std::size_t status = 0; status < outcome->by_status.size(); ++status) {
    if (outcome->by_status[status] > 0)
      summary.cases[static_cast<Status>(status)] = outcome->by_status[status];
  }
  return summary;
}

std::optional<ScanSummary> scan(const std::filesystem::path& config, const ScanOptions& options) {
  return detail::with_public_errors(
      [&] { return detail::scan_study(engine::load_study(config, options.overrides), options); });
}

}  // namespace tunescan
