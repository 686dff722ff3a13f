#include "tunescan/scan.hpp"

#include <fmt/format.h>

#include "engine/api/requests.hpp"
#include "engine/scan/jumps.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/wording.hpp"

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

// What the command's summary would point out.
void warn_of_doubts(const engine::Study& study, const engine::Summary& summary, const ScanOptions& options) {
  if (summary.not_canonical > 0) {
    options.warn(fmt::format("r^2 is not 2J in {}, whose symplectic_defect is up to {:.1e}",
                             engine::counted(summary.not_canonical, "case"),
                             summary.symplectic_defect.value_or(0)));
  }
  if (grid_size(study) == time_count(study)) return;
  if (const std::optional<engine::Jump> jump = find_jump(engine::Archive(study.output))) {
    options.warn(fmt::format("the fixed point jumps {}; check system.fixed_point", describe(study, *jump)));
  }
}

}  // namespace

std::optional<ScanSummary> detail::scan_study(engine::Study study, const ScanOptions& options) {
  if (!options.output.empty()) study.output = options.output;
  const std::optional<engine::Summary> outcome = engine::scan(study, engine_options(options));
  if (!outcome) return std::nullopt;
  if (options.warn) warn_of_doubts(study, *outcome, options);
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
